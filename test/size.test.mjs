import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { gzippedSize, unpackedSize } from '../scripts/sizes.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

const GZIPPED_CEILINGS = {
  'ponyfill.min.js': 13_500,
  'polyfill.js': 19_000,
  'polyfill.replace.js': 19_000,
};
const UNPACKED_CEILING = 1_500_000;

function assertAtMost(size, ceiling) {
  assert.ok(size <= ceiling, `It is ${size} bytes, ${size - ceiling} too many. Make room for the change elsewhere.`);
}

describe('Size', function () {
  this.timeout(120_000);

  for (const [file, ceiling] of Object.entries(GZIPPED_CEILINGS)) {
    it(`dist/${file} gzips to at most ${ceiling} bytes`, () =>
      assertAtMost(gzippedSize(`${root}dist/${file}`), ceiling));
  }

  it(`the package unpacks to at most ${UNPACKED_CEILING} bytes`, () =>
    assertAtMost(unpackedSize(root), UNPACKED_CEILING));
});
