import assert from 'node:assert/strict';
import { join } from 'node:path';
import { BROWSERS, missingBrowser } from '../dist/browsers.js';
import { folderWith, runKit, statuses, suiteOf, testUnless } from './helpers.mjs';

const CLASS = "export class ReadableStream { static mark = 'mine' }";
const moduleOf = source => ['--impl', join(folderWith({ 'impl.mjs': source }), 'impl.mjs')];

const PAGES = {
  'streams/realms.html': `<!doctype html>
    <script src="/resources/testharness.js"></script>
    <script src="/resources/testharnessreport.js"></script>
    <body><script>
      const hears = (name, start) => promise_test(async () => {
        const { data } = await new Promise(start);
        assert_equals(data, 'mine');
      }, name);
      test(() => assert_equals(ReadableStream.mark, 'mine'), 'page');
      hears('frame', heard => {
        onmessage = heard;
        document.body.append(Object.assign(document.createElement('iframe'), { src: 'resources/frame.html' }));
      });
      hears('worker', heard => (new Worker('resources/worker.js').onmessage = heard));
      hears('shared worker', heard => (new SharedWorker('resources/shared.js').port.onmessage = heard));
      hears('service worker', async heard => {
        navigator.serviceWorker.onmessage = heard;
        (await navigator.serviceWorker.register('resources/service.js')).installing.postMessage('');
      });
    </script>`,
  'streams/resources/frame.html': "<!doctype html><script>parent.postMessage(ReadableStream.mark, '*')</script>",
  'streams/resources/worker.js':
    "// Stays strict.\n'use strict'; postMessage((function () { return this; })() || ReadableStream.mark);",
  'streams/resources/shared.js': 'onconnect = ({ source }) => source.postMessage(ReadableStream.mark);',
  'streams/resources/service.js': 'onmessage = ({ source }) => source.postMessage(ReadableStream.mark);',
  'streams/blank.window.js': `// META: script=/common/helper.js
    const { contentWindow } = document.body.appendChild(document.createElement('iframe'));
    test(() => assert_equals(contentWindow.ReadableStream.mark, EXPECTED), 'blank frame');
    test(() => assert_not_equals(contentWindow.ReadableStream, ReadableStream), 'its own copy');`,
  'common/helper.js': "const EXPECTED = 'mine';",
  'streams/crashtests/a.html': '<script src="/resources/testharness.js"></script>',
  'streams/cross-realm-crash.window.js': '',
};
const pages = () => ['--suite', 'pages', '--wpt-dir', folderWith(PAGES), '--timeout', '60'];

describe('millrace-conformance: frames and workers', function () {
  this.timeout(300_000);

  for (const engine of BROWSERS) {
    testUnless(missingBrowser(engine), `loads --impl in every realm that a page starts, in ${engine}`, async () => {
      const { files } = await runKit([...pages(), '--engine', engine, ...moduleOf(CLASS)]);
      const outcomes = Object.entries(files).map(([name, file]) => `${name} ${statuses(file)}`);
      assert.deepEqual(outcomes, ['blank.window OK: PASS PASS', 'realms OK: PASS PASS PASS PASS PASS']);
    });

    testUnless(
      missingBrowser(engine),
      `waits for an --impl's top-level await in each scope, in ${engine}`,
      async () => {
        const reports = 'test(() => {}, `${self.constructor.name} ${ReadableStream.mark}`);';
        const { report } = await runKit([
          ...suiteOf({ a: `// META: global=window,worker\n${reports}`, b: reports }),
          ...['--engine', engine, '--scope', 'window,worker,sharedworker,serviceworker', '--timeout', '60'],
          ...moduleOf(`await new Promise(resolve => setTimeout(resolve, 20)); ${CLASS}`),
        ]);
        assert.deepEqual(
          report.results.map(({ test, status, subtests }) => `${test} ${status} ${subtests[0]?.name}`),
          [
            '/streams/a.any.html OK Window mine',
            '/streams/b.any.html OK Window mine',
            '/streams/a.any.worker.html OK DedicatedWorkerGlobalScope mine',
            '/streams/b.any.worker.html OK DedicatedWorkerGlobalScope mine',
            '/streams/a.any.sharedworker.html OK SharedWorkerGlobalScope mine',
            '/streams/a.any.serviceworker.html OK ServiceWorkerGlobalScope mine',
          ],
        );
      },
    );
  }

  testUnless(missingBrowser('chromium'), 'runs pages as they are without --impl', async () => {
    const { files } = await runKit([...pages(), '--engine', 'chromium']);
    assert.equal(statuses(files.realms), 'OK: FAIL FAIL FAIL FAIL FAIL');
  });

  testUnless(missingBrowser('chromium'), 'says that pages cannot wait for top-level await', async () => {
    const { code, output } = await runKit([...pages(), '--engine', 'chromium', ...moduleOf(`await 0; ${CLASS}`)]);
    assert.match(output, /pages suite cannot wait/);
    assert.equal(code, 2);
  });

  it('says that pages need a browser', async () => {
    const { code, output } = await runKit(pages());
    assert.match(output, /The pages suite needs a browser/);
    assert.equal(code, 2);
  });
});
