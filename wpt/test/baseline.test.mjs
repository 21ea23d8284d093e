import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findLosses } from '../dist/baseline.js';
import { folderWith, runKit, suiteOf } from './helpers.mjs';

describe('millrace-conformance: --baseline', function () {
  this.timeout(120_000);
  const folder = folderWith({ 'impl.js': 'self.loaded = true;' });
  const BASELINE = ['--baseline', '--impl', join(folder, 'impl.js')];
  const SHARED = 'test(() => {}, "kept"); test(() => assert_true(false), "never passed");';

  it('passes when nothing is lost, whatever the bare engine fails too', async () => {
    const html = join(folder, 'matrix.html');
    const a = `${SHARED} test(() => assert_true(self.loaded), "gained");`;
    const { code, output, report } = await runKit([...suiteOf({ a }), ...BASELINE, '--html', html]);
    assert.match(output, /^2 of 3 subtests passed in[^]*^1 of 3 subtests passed bare; 0 subtests lost with impl\.js/m);
    assert.equal(code, 0);
    assert.equal(report.millrace.implementation, 'impl.js');
    assert.match(readFileSync(html, 'utf8'), />1\/3<.*>2\/3</);
  });

  it('names each subtest that fails, hangs, is not run or is never declared, and each file that breaks', async () => {
    const suite = suiteOf({
      fails: `${SHARED} test(() => assert_false("loaded" in self), "one");`,
      hangs: `promise_test(() => new Promise(r => self.loaded || r()), "two"); promise_test(async () => {}, "three");`,
      shrinks: `${SHARED} if (!self.loaded) test(() => {}, "four");`,
      throws: `${SHARED} if (self.loaded) Promise.reject(new Error("stray"));`,
    });
    const { code, output } = await runKit([...suite, ...BASELINE]);
    assert.deepEqual(
      output.match(/^ {4}[A-Z]+ .*/gm).map(line => line.trim()),
      ['FAIL one', 'TIMEOUT (the whole file)', 'TIMEOUT two', 'NOTRUN three', 'MISSING four', 'ERROR (the whole file)'],
    );
    assert.match(output, /4 subtests lost and 2 files broken with impl\.js/);
    assert.equal(code, 1);
  });

  it('fails on a loss that the expectations allow', async () => {
    const suite = suiteOf({ a: 'test(() => assert_false("loaded" in self), "lost");' });
    const expectations = ['--expectations', join(folder, 'expected.json'), '--update-expectations'];
    const { code, output } = await runKit([...suite, ...BASELINE, ...expectations]);
    assert.match(output, /no unexpected results[^]*1 subtest lost/);
    assert.equal(code, 1);
  });

  it('tells apart subtests of the same name', () => {
    const file = (...statuses) => [
      { id: '/a', status: 'OK', subtests: statuses.map(status => ({ name: 'same', status })) },
    ];
    assert.equal(findLosses(file('PASS', 'PASS'), file('PASS', 'FAIL')).length, 1);
    assert.equal(findLosses(file('FAIL', 'PASS'), file('FAIL', 'PASS')).length, 0);
  });

  it('exits 2 without --impl', async () => {
    const { code, output } = await runKit(['--baseline']);
    assert.match(output, /--baseline compares .* Name one with --impl/);
    assert.equal(code, 2);
  });
});
