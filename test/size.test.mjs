import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { gzippedSize, unpackedSize } from '../scripts/sizes.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Ceilings that keep the bundles from growing. They are above the targets, which docs/performance.md gives. */
const GZIPPED_CEILINGS = {
  'ponyfill.mjs': 12_800,
  'ponyfill.js': 12_900,
  'polyfill.js': 15_700,
  'polyfill.replace.js': 16_500,
};
const UNPACKED_CEILING = 550_000;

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
