import assert from 'node:assert/strict';
import { IN_THIS_NODE } from '../../test/wpt/runs.mjs';
import { MANIFEST, hasSuite, pinnedFolder } from '../../wpt/dist/suites/upstream.js';
import { fromRoot, runKit, testUnless } from '../../wpt/test/helpers.mjs';

describe('Web platform tests on the reference implementation', function () {
  this.timeout(600_000);
  const noUpstream = hasSuite(pinnedFolder())
    ? undefined
    : `upstream WPT is not in ${pinnedFolder()}: run "npm run wpt:fetch" or set WPT_DIR`;

  /** The ponyfill's own run, with its expectations. Of two --impl flags, the last counts. */
  async function subtestsOf(suite) {
    const impl = ['--impl', fromRoot('reference-impl/dist/reference.mjs')];
    const { code, output, report } = await runKit([...IN_THIS_NODE.args, ...impl, '--suite', suite]);
    assert.equal(code, 0, output);
    assert.equal(report.millrace.implementation, 'reference.mjs');
    return report.results.flatMap(file => file.subtests);
  }

  testUnless(noUpstream, 'upstream WPT goes as it does for the ponyfill', async () => {
    const pinned = Object.values(MANIFEST.files).reduce((sum, { subtests = 0 }) => sum + subtests, 0);
    assert.equal((await subtestsOf('wpt')).length, pinned);
  });

  it('idlharness is clean', async () => {
    assert.deepEqual([...new Set((await subtestsOf('idlharness')).map(({ status }) => status))], ['PASS']);
  });

  it("the kit's own suite goes as it does for the ponyfill", async () => {
    assert.ok((await subtestsOf('millrace')).length > 100);
  });
});
