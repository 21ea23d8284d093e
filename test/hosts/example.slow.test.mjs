import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { json } from 'node:stream/consumers';
import { BROWSERS, launchBrowser, missingBrowser, serve } from 'millrace-conformance/browsers';
import { READINGS, sendReadings } from '../../examples/fetch-transform/readings.mjs';
import { describeUnless, fromRoot } from './hosts.mjs';

/** Watches the page in a frame: once to the end, and once more, pressing Stop at the first row. */
const WATCHER = `<!doctype html><iframe src="/"></iframe><script type="module">
  const find = id => frames[0].document.getElementById(id);
  const rows = () => [...find('readings').rows].map(row => row.cells[0].textContent);
  const until = async condition => { while (!condition()) await new Promise(resolve => setTimeout(resolve, 10)); };
  const ending = async () => (await until(() => find('stop')?.disabled), { status: find('status').value, rows: rows() });
  const whole = await ending();
  find('start').click();
  await until(() => rows().length);
  find('stop').click();
  fetch('/seen', { method: 'POST', body: JSON.stringify({ whole, stopped: await ending() }) });
</script>`;

describe('examples/fetch-transform', function () {
  this.timeout(180_000);

  it('serves the page and the script', async () => {
    const server = spawn(process.execPath, [fromRoot('examples/fetch-transform/main.mjs')]);
    try {
      const [url] = /http\S+/.exec(await once(server.stdout, 'data'));
      assert.match(await (await fetch(url)).text(), /src="\/dist\/polyfill.js"/);
      assert.ok((await fetch(`${url}dist/polyfill.js`)).ok);
    } finally {
      server.kill();
    }
  });

  for (const name of BROWSERS) {
    describeUnless(missingBrowser(name), name, () => {
      it('shows every reading, and can be stopped part way', async () => {
        const events = new EventEmitter();
        const routes = {
          '/readings': (_request, response) => sendReadings(response),
          '/watcher': async (_request, response) => response.setHeader('content-type', 'text/html').end(WATCHER),
          '/seen': async request => events.emit('seen', await json(request)),
        };
        const server = await serve({
          roots: { '/': fromRoot('examples/fetch-transform'), '/dist/': fromRoot('dist') },
          handle: (request, response, { pathname }) => routes[pathname]?.(request, response).then(() => true),
        });
        const browser = await launchBrowser(name, `${server.origin}/watcher`);
        try {
          const [{ whole, stopped }] = await Promise.race([once(events, 'seen'), browser.ended.then(assert.fail)]);
          assert.deepEqual(whole, { status: 'Done: 12 readings', rows: READINGS.map(({ gauge }) => gauge) });
          assert.equal(stopped.status, 'Stopped');
          assert.ok(stopped.rows.length < READINGS.length);
        } finally {
          await browser.close();
          await server.close();
        }
      });
    });
  }
});
