// The recipes themselves are run by the slow tests in recipes/.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../consumers/support/project.mjs';
import { RECIPE_PAGES } from './support/recipes.mjs';

describe('the pages of recipes', () => {
  it('each have a file of tests', () => {
    const tests = readdirSync(join(import.meta.dirname, 'recipes'));
    assert.deepEqual(tests.sort(), RECIPE_PAGES.map(page => `${page}.slow.test.mjs`).sort());
  });

  it('have each recipe listed in docs/recipes.md', () => {
    const index = readFileSync(join(ROOT, 'docs/recipes.md'), 'utf8');
    for (const page of RECIPE_PAGES) {
      const headings = readFileSync(join(ROOT, `docs/recipes/${page}.md`), 'utf8').match(/^## /gm);
      assert.equal(index.split(`](recipes/${page}.md#`).length - 1, headings.length, page);
    }
  });
});
