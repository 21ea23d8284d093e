import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { hasSuite, pinnedFolder } from '../../wpt/dist/suites/upstream.js';
import { runKit, testUnless } from '../../wpt/test/helpers.mjs';
import { IN_NODE_26, KIT } from './runs.mjs';

function missingUpstream() {
  if (hasSuite(pinnedFolder())) return undefined;
  const remedy = 'run "npm run wpt:fetch" or set WPT_DIR';
  if (process.env.WPT_OFFLINE === '1') return `upstream WPT is not in ${pinnedFolder()} and WPT_OFFLINE=1: ${remedy}`;
  const { status } = spawnSync(process.execPath, [KIT, '--fetch-wpt', '--timeout', '60'], { stdio: 'inherit' });
  return status === 0 ? undefined : `upstream WPT could not be fetched: when online, ${remedy}`;
}

/** The tests of the ponyfill for each of these runs. */
export function describeRuns(runs) {
  describe('Web platform tests on the built bundle', function () {
    this.timeout(600_000);
    const noUpstream = missingUpstream();

    async function subtestsOf(run, suite) {
      const { code, output, report } = await runKit([...run.args, '--suite', suite]);
      assert.equal(code, 0, output);
      return report.results.flatMap(file => file.subtests);
    }

    for (const run of runs) {
      testUnless(noUpstream ?? run.missing, `upstream WPT's 1,170 subtests go as expected ${run.name}`, async () => {
        const subtests = await subtestsOf(run, 'wpt');
        assert.equal(subtests.length, 1170);
        if (run === IN_NODE_26) assert.equal(subtests.filter(({ status }) => status === 'PASS').length, 1170);
      });

      testUnless(run.missing, `idlharness is clean against @webref/idl ${run.name}`, async () => {
        const statuses = new Set((await subtestsOf(run, 'idlharness')).map(({ status }) => status));
        assert.deepEqual([...statuses], ['PASS']);
      });

      testUnless(run.missing, `our own suite goes as expected ${run.name}`, async () => {
        assert.ok((await subtestsOf(run, 'millrace')).length > 100);
      });
    }
  });
}
