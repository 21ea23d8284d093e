import assert from 'node:assert/strict';
import { BROWSERS, missingBrowser } from 'millrace-conformance/browsers';
import { hasSuite, pinnedFolder } from '../../wpt/dist/suites/upstream.js';
import { installedEngine, runKit } from '../../wpt/test/helpers.mjs';
import { describeUnless, fromRoot } from './hosts.mjs';

const noUpstream = hasSuite(pinnedFolder()) ? undefined : 'upstream WPT is missing: run "npm run wpt:fetch"';

async function passesIn(browser, script) {
  const implementation = script ? ['--impl', fromRoot(`dist/${script}`)] : [];
  // A bare browser hangs on a few files, and what those would pass is not in question.
  const timeout = script ? '60' : '15';
  const args = ['--engine', browser, '--suite', 'wpt', '--scope', 'window', '--timeout', timeout, ...implementation];
  const { output, report } = await runKit(args);
  assert.ok(report, output);
  const passes = report.results.flatMap(({ test, subtests }) =>
    subtests.filter(({ status }) => status === 'PASS').map(({ name }) => `${test}: ${name}`),
  );
  return { output, passes };
}

const node26 = installedEngine('node');
describeUnless(node26.missing ?? noUpstream, 'Upstream WPT in Node 26', function () {
  this.timeout(900_000);

  it('passes all 1,170 subtests with the replace script', async () => {
    const args = [...node26.flags, '--suite', 'wpt', '--timeout', '60', '--impl', 'millrace/polyfill/replace'];
    const { code, output } = await runKit(args, { cwd: fromRoot('') });
    assert.match(output, /^1170 of 1170 subtests passed/m);
    assert.doesNotMatch(output, /replaced no class/);
    assert.equal(code, 0, output);
  });
});

const workerd = installedEngine('workerd');
describeUnless(workerd.missing ?? noUpstream, 'Upstream WPT in workerd', function () {
  this.timeout(900_000);

  for (const [script, least] of [
    ['polyfill.js', 899],
    ['polyfill.replace.js', 1169],
  ]) {
    it(`passes at least ${least} subtests with ${script}, and all that the bare runtime does`, async () => {
      const args = [...workerd.flags, '--suite', 'wpt', '--baseline', '--impl', fromRoot(`dist/${script}`)];
      const { code, output } = await runKit(args);
      assert.ok(output.match(/^(\d+) of 1170 subtests passed in/m)?.[1] >= least, output);
      assert.equal(code, 0, output);
    });
  }
});

for (const browser of BROWSERS) {
  describeUnless(missingBrowser(browser) ?? noUpstream, `Upstream WPT in ${browser}`, function () {
    this.timeout(900_000);

    it('passes all 1,170 subtests with the replace script', async () => {
      const { output, passes } = await passesIn(browser, 'polyfill.replace.js');
      assert.equal(passes.length, 1170, output);
    });

    it('passes at least 1,160 with the default script, and all that the bare browser does', async () => {
      const bare = await passesIn(browser);
      const { output, passes } = await passesIn(browser, 'polyfill.js');
      assert.ok(bare.passes.length > 800, bare.output);
      assert.deepEqual(
        bare.passes.filter(name => !passes.includes(name)),
        [],
      );
      assert.ok(passes.length >= 1160, output);
    });
  });
}
