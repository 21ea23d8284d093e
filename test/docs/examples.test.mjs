// Runs each `js` or `cjs` fence that is followed by an `output` fence, and compares what it prints.

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { root, withProject } from '../extensions/helpers.mjs';
import { examplesIn } from './support/fences.mjs';

/** No example in these may go unchecked. */
const FULLY_RUN = ['scheduling', 'operators', 'platform'].map(name => `docs/${name}.md`);

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map(name => `docs/${name}`)].filter(page =>
  page.endsWith('.md'),
);
const examplesOf = page => examplesIn(readFileSync(join(root, page), 'utf8'));
const trimmed = text => text.replace(/[ \t\r]+$/gm, '').trimEnd();

function checkExample({ code, extension, output }) {
  return withProject(async cwd => {
    const file = `example.${extension}`;
    writeFileSync(join(cwd, file), code);
    const env = { ...process.env, FORCE_COLOR: '0' };
    const { stdout } = await promisify(execFile)(process.execPath, [file], { cwd, env, timeout: 50_000 });
    assert.equal(trimmed(stdout), trimmed(output));
  });
}

for (const page of pages) {
  describe(page, function () {
    this.timeout(60_000);
    for (const example of examplesOf(page).filter(({ output }) => output !== undefined)) {
      it(`prints what it says for the example on line ${example.line}`, () => checkExample(example));
    }
  });
}

describe('the examples in the docs', function () {
  this.timeout(60_000);
  const fence = (language, text) => `\`\`\`${language}\n${text}\n\`\`\`\n\n`;
  const check = (language, code, output) =>
    checkExample(examplesIn(fence(language, code) + fence('output', output))[0]);

  for (const page of FULLY_RUN) {
    it(`all have an output in ${page}`, () => {
      const examples = examplesOf(page);
      assert.ok(examples.length);
      assert.deepEqual(
        examples.filter(({ output }) => output === undefined),
        [],
      );
    });
  }

  it('fail on the wrong output, and on an error', async () => {
    await check('cjs', "console.log(typeof require('millrace').ReadableStream)", 'function');
    await assert.rejects(check('js', 'console.log(1)', '2'), assert.AssertionError);
    await assert.rejects(check('js', "console.log(1); throw new Error('broken')", '1'), /broken/);
  });

  it('refuse an output that belongs to nothing', () => {
    assert.throws(() => examplesIn(`${fence('js', '1')}Words.\n\n${fence('output', '1')}`), /line 7/);
    assert.throws(() => examplesIn(fence('ts', '1') + fence('output', '1')), /right after/);
  });
});
