// Upstream's tests of transfer, in the browsers that need the polyfill.

import assert from 'node:assert/strict';
import { engineNamed } from '../../scripts/engines/engines.mjs';
import { hasSuite, pinnedFolder } from '../../wpt/dist/suites/upstream.js';
import { runKit, testUnless } from '../../wpt/test/helpers.mjs';
import { fromRoot } from '../hosts/hosts.mjs';

/** All but deserialize-error, which posts to a window of another origin. */
const FILES = [
  'readable-stream',
  'reason',
  'service-worker',
  'shared-worker',
  'transform-stream.html',
  'window.html',
  'worker.html',
  'writable-stream',
];

/**
 * These expect a port's message before a zero-delay timer, which WebKit does not promise: WebKitGTK 2.54's own transfer
 * fails the same five. guest/cases/streams.mjs checks the same behaviour by waiting for it.
 */
const RACING_A_TIMER = [
  'cancel should be propagated to the original',
  'piping through transferred transforms should work',
  'second write should wait for first underlying write to complete',
  'abort() should work',
  'writing a unclonable object should error the stream',
];

describe("Upstream's transfer tests", function () {
  this.timeout(300_000);
  const noUpstream = hasSuite(pinnedFolder()) ? undefined : 'upstream WPT is not in the cache: run "npm run wpt:fetch"';

  for (const name of ['webkit', 'webkit-2.52']) {
    const { kind, binary, missing } = engineNamed(name);
    testUnless(noUpstream ?? missing, `pass in ${name}`, async () => {
      const { output, report } = await runKit([
        ...['--engine', kind, ...(binary ? ['--binary', binary] : [])],
        ...['--suite', 'pages', '--impl', fromRoot('dist/polyfill.transfer.js'), '--timeout', '60'],
        ...FILES.flatMap(file => ['--filter', `transferable/${file}`]),
      ]);
      const subtests = report.results.flatMap(file => file.subtests);
      assert.equal(subtests.length, 67, output);
      const failed = subtests.filter(({ status, name }) => status !== 'PASS' && !RACING_A_TIMER.includes(name));
      assert.deepEqual(failed, []);
    });
  }
});
