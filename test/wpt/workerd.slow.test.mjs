// workerd has no row in test/engines, as it cannot run the hosts' cases.
import assert from 'node:assert/strict';
import { hasSuite, pinnedFolder } from '../../wpt/dist/suites/upstream.js';
import { installedEngine, runKit } from '../../wpt/test/helpers.mjs';
import { describeUnless, fromRoot } from '../hosts/hosts.mjs';

const noUpstream = hasSuite(pinnedFolder()) ? undefined : 'upstream WPT is missing: run "npm run wpt:fetch"';

const workerd = installedEngine('workerd');
describeUnless(workerd.missing ?? noUpstream, 'Upstream WPT in workerd', function () {
  this.timeout(900_000);

  for (const [script, least] of [
    ['polyfill.js', 1169],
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
