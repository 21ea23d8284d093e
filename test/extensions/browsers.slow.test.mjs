import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { json } from 'node:stream/consumers';
import { BROWSERS, launchBrowser, missingBrowser, serve } from 'millrace-conformance/browsers';
import { root } from './helpers.mjs';
import { EXPECTED } from './hosts/checks.mjs';
import { EXPECTED_OF_OPERATORS } from './hosts/operators.mjs';

/** Opens the time-slicing example with browser-script.mjs added to it, and returns what that reports. */
async function reportFrom(name) {
  let onReport;
  const report = new Promise(resolve => (onReport = resolve));
  const example = `${root}examples/time-slicing`;
  const page = `${await readFile(`${example}/index.html`)}<script type="module" src="/test/browser-script.mjs"></script>`;
  const server = await serve({
    roots: { '/': example, '/dist/': `${root}dist`, '/test/': `${root}test/extensions` },
    async handle(request, response, { pathname }) {
      if (pathname === '/') return response.setHeader('content-type', 'text/html').end(page);
      if (pathname !== '/report') return false;
      onReport(await json(request));
      return response.end();
    },
  });
  const browser = await launchBrowser(name, `${server.origin}/`);
  try {
    const timeout = new Promise(resolve => setTimeout(resolve, 200_000, 'The page did not report').unref());
    const failure = Promise.race([browser.ended, timeout]).then(error => ({ error }));
    return await Promise.race([report, failure]);
  } finally {
    await browser.close();
    await server.close();
  }
}

for (const name of BROWSERS) {
  const missing = missingBrowser(name);
  (missing ? describe.skip : describe)(`the extensions in ${name}${missing ? ` (${missing})` : ''}`, function () {
    this.timeout(240_000);
    let report;
    before(async () => {
      report = await reportFrom(name);
      assert.ifError(report.error);
    });

    it('freeze the example without time slicing, and animate it with', () => {
      const [unscheduled, sliced] = report.rows.map(([run, primes, , frames]) => ({ run, primes, frames }));
      assert.deepEqual(unscheduled, { run: 'Unscheduled', primes: '664,579', frames: '0' });
      assert.deepEqual([sliced.run, sliced.primes], ['Time slicing', '664,579']);
      assert.notEqual(sliced.frames, '0');
    });

    it("take a response's body through every scheduler into a new Response", () => {
      assert.deepEqual(report.scheduled, ['text', 'text', 'text', 'text']);
    });

    it('let timers run, and keep priorities', () => assert.deepEqual(report.checks, EXPECTED));

    // WebKit has neither of these.
    if (name !== 'webkit') {
      it("put background work behind the page's own tasks", () => assert.equal(report.isBackgroundBehindPage, true));

      it('move many chunks in an idle period', () => {
        assert.ok(report.idleRequests > 0 && report.idleRequests < 500, `${report.idleRequests} periods for 1,000`);
      });
    }

    it("apply every operator to the host's streams, before and after the replace script", () => {
      assert.deepEqual(report.operators, EXPECTED_OF_OPERATORS);
      assert.deepEqual(report.replaced, { isReplaced: true, operators: EXPECTED_OF_OPERATORS });
    });

    it("broadcast a response's body", () => assert.deepEqual(report.broadcast, ['text', 'text']));

    it('write to a native stream through a BufferedWriter', () => assert.equal(report.written, 'é😀!'));
  });
}
