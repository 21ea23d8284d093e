import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { readModules } from '../../scripts/api/exports.mjs';
import { PAGE, renderPage } from '../../scripts/api/page.mjs';
import { MODULES, ROOT, folderWith } from '../consumers/support/project.mjs';

// This folder has a package.json of its own, so the package's name does not resolve from here.
const requireFromRoot = createRequire(join(ROOT, 'package.json'));

describe('docs/api.md', function () {
  this.timeout(120_000);
  const page = readFileSync(PAGE, 'utf8');

  it('is what the doc comments say, and every export has one', async () => {
    assert.equal(page, await renderPage(await readModules()), 'docs/api.md is stale: run "npm run docs:api"');
  });

  it('names every value that an entry point exports', async () => {
    for (const { subpath } of MODULES) {
      const specifier = `millrace${subpath}`;
      const section = page
        .split(/^## /m)
        .slice(1)
        .find(text => new RegExp(`^${specifier}\n|come from .*\`${specifier}\``).test(text));
      for (const name of Object.keys(requireFromRoot(specifier))) {
        assert.match(section, new RegExp(`^- \\[?\`(class |new )?${name}\\b`, 'm'));
      }
    }
  });

  it('cannot be written while an export or a member lacks a sentence', async () => {
    const files = {
      'bare.d.ts': 'export declare function bare(): void;',
      'linked.d.ts': '/** https://streams.spec.whatwg.org/ */\nexport declare function linked(): void;',
      'member.d.ts': '/** Options. */\nexport interface Options { size: number }',
    };
    const folder = folderWith({ ...files, 'package.json': '{ "name": "example" }' });
    const [bare, linked, member] = await readModules(
      new Map(Object.keys(files).map(file => [join(folder, file), [file]])),
    );
    await assert.rejects(renderPage([bare]), /bare has no doc comment/);
    await assert.rejects(renderPage([linked]), /linked has no doc comment/);
    await assert.rejects(renderPage([member]), /Options.size has no doc comment/);
  });
});
