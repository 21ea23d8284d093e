import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { check, fuzz } from 'millrace-fuzz';
import * as es5 from '../../dist/ponyfill.es5.mjs';
import * as ponyfill from '../../dist/ponyfill.mjs';
import { against, fromRoot } from './helpers.mjs';

describe('Differential testing against the reference implementation', function () {
  this.timeout(600_000);

  for (const [name, actual, count, seed] of [
    ['dist/ponyfill.mjs', ponyfill, 5000, 1],
    ['dist/ponyfill.es5.mjs', es5, 2000, 2],
  ]) {
    it(`${name} agrees on ${count} programs (npm run fuzz -- --actual ${name} --seed ${seed})`, async () => {
      const { divergences, programsRun, inconclusive } = await fuzz({ ...against(actual), count, seed });
      if (divergences.length > 0) assert.fail(`${divergences[0].signature}\n\n${divergences[0].script}`);
      assert.equal(programsRun, count);
      assert.ok(inconclusive < count / 50, `${inconclusive} programs proved nothing`);
    });
  }

  for (const file of readdirSync(fromRoot('fuzz/test/cases'))) {
    it(`the saved case ${file} still opens, and agrees`, async () => {
      const program = JSON.parse(readFileSync(fromRoot(`fuzz/test/cases/${file}`), 'utf8'));
      assert.deepEqual(await check(program, against(ponyfill)), { kind: 'same' });
    });
  }
});
