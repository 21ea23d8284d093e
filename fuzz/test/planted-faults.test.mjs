import assert from 'node:assert/strict';
import { FAULTS } from '../scripts/faults.mjs';
import { locate } from '../scripts/faulty-build.mjs';
import { fromRoot, runNode } from './helpers.mjs';

describe('Planted faults', function () {
  this.timeout(300_000);
  const plant = (...args) => runNode([fromRoot('fuzz/scripts/plant-faults.mjs'), ...args]);

  it('each have their one place in lib/', () => {
    assert.ok(FAULTS.length >= 12);
    for (const fault of FAULTS) assert.match(locate(fault), /\.ts$/);
  });

  it('are refused when their text is gone, or is in several places', () => {
    assert.throws(() => locate(['gone', 'no such code']), /"gone" needs exactly one .* there are 0\. Update its row/);
    assert.throws(() => locate(['vague', 'return']), /there are \d{2,}\. Update its row/);
  });

  it('are caught, while the same programs pass without them', () => {
    const { status, stdout, stderr } = plant('ignores backpressure');
    assert.match(stdout, /^caught at +\d+ {2}a pipe ignores backpressure\n1 of 1 faults caught/, stderr);
    assert.equal(status, 0);
  });

  it('fail the run when they are missed', () => {
    const { status, stdout } = plant('--count', '1', 'below zero');
    assert.match(stdout, /^MISSED in +1 /);
    assert.equal(status, 1);
  });
});
