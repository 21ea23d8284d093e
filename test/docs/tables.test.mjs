import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../consumers/support/project.mjs';

describe('the generated tables', () => {
  for (const page of ['README.md', 'docs/performance.md', 'docs/support.md', 'docs/transfer.md']) {
    it(`of ${page} have figures in them`, () => {
      const sections = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/<!-- ([\w-]+) -->(.*?)<!-- \/\1 -->/gs)];
      assert.notDeepEqual(sections, []);
      const empty = sections.filter(([, , text]) => !/\d/.test(text)).map(([, name]) => name);
      assert.deepEqual(empty, []);
    });
  }
});
