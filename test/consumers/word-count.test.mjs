import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT, TIMEOUT, folderWith, node } from './support/project.mjs';

const EXAMPLE = join(ROOT, 'examples/word-count/main.mjs');
const countWords = text => node(folderWith({ 'input.txt': text }), EXAMPLE, 'input.txt');

describe('The word count example', function () {
  this.timeout(TIMEOUT);

  it('joins the words and characters that chunks split, and counts a last word with no space after it', async () => {
    // Eleven bytes, so that the chunks end at every place in the phrase.
    const output = await countWords(`${'Été, 水 '.repeat(20_000)}été`);
    assert.equal(output, '40001 words\n 20001 été\n 20000 水\n');
  });

  it('counts an empty file', async () => {
    assert.equal(await countWords(''), '0 words\n');
  });

  it('says why it cannot read a missing file or a folder', async () => {
    for (const [path, stderr] of [
      ['missing.txt', /^Cannot read missing.txt \(ENOENT/],
      ['.', /^Cannot read \. \(EISDIR/],
    ]) {
      await assert.rejects(node(folderWith(), EXAMPLE, path), { code: 1, stdout: '', stderr });
    }
  });
});
