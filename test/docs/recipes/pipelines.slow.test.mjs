import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { node, writeFiles } from '../../consumers/support/project.mjs';
import { describeUnless } from '../../hosts/hosts.mjs';
import { itInBrowsers, visit } from '../support/page.mjs';
import { describeRecipes, missingFor, programOf, projectOf, runNodeCommand } from '../support/recipes.mjs';

/** Answers the download four times: whole, stopping after 2,500 rows, with a bad row, and not at all. */
function downloadServer(rows) {
  const firstRows = `${rows.split('\n', 2500).join('\n')}\n`;
  const headers = { 'content-type': 'application/x-ndjson', 'content-length': rows.length };
  let hungUp;
  const answers = [
    response => response.writeHead(200, headers).end(rows),
    response => {
      hungUp = once(response, 'close');
      response.writeHead(200, headers).write(firstRows);
    },
    response => response.end(`${firstRows}{ bad\n`),
    response => response.writeHead(404).end(),
  ];
  return async (_request, response, { pathname }) => {
    if (pathname === '/hung-up') return hungUp.then(() => response.end());
    if (pathname !== '/rows.ndjson') return false;
    answers.shift()(response);
    return true;
  };
}

async function useDownloadPage({ open, until }) {
  const { document } = await open('/');
  const [start, cancel, progress, output] = document.querySelectorAll('button, progress, output');
  async function click(button, pattern) {
    output.value = '';
    button.click();
    return { text: await until(() => output.value, pattern), progress: Math.round(progress.position * 100) };
  }
  const ended = /^[A-Z]/;
  const whole = await click(start, ended);
  await click(start, /^2500 /);
  const cancelled = await click(cancel, ended);
  await fetch('/hung-up');
  return { whole, cancelled, bad: (await click(start, ended)).text, absent: (await click(start, ended)).text };
}

/** Sends two events, with each kind of line ending, and then nothing. */
function stallingServer() {
  const hangUps = [];
  return async (_request, response, { pathname }) => {
    if (pathname === '/hung-up') return Promise.all(hangUps).then(() => response.end());
    if (pathname !== '/events') return false;
    hangUps.push(once(response, 'close'));
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    response.write('data: 5 €\r\n\r\n: keep-alive\n\ndata: two\rdata: lines\r\r');
    return true;
  };
}

async function useEventClient() {
  await import('/node_modules/millrace/dist/polyfill.iteration.js');
  const { readEvents } = await import('/events.mjs');
  async function read(options, onEvent) {
    const seen = [];
    try {
      for await (const { data } of readEvents('/events', options)) await onEvent(seen.push(data));
    } catch (error) {
      seen.push(error.name);
    }
    await fetch('/hung-up');
    return seen;
  }
  const controller = new AbortController();
  const pauseOnce = count => count === 1 && new Promise(resolve => setTimeout(resolve, 1500));
  return {
    slowReader: await read({ stallTime: 1000 }, pauseOnce),
    stopped: await read({ signal: controller.signal }, () => controller.abort()),
  };
}

describeRecipes('pipelines', recipeHeaded => {
  const download = recipeHeaded('A download with progress and Cancel, parsed in a worker');
  describeUnless(missingFor(download), 'a download', () => {
    let project;
    before(async () => {
      project = await projectOf(download);
      await runNodeCommand(project, download);
      await node(project, programOf('vite'), 'build');
    });

    itInBrowsers('finishes, is cancelled, and reports a bad row and a missing file', async name => {
      const handle = downloadServer(readFileSync(join(project, 'public/rows.ndjson'), 'utf8'));
      const seen = await visit(name, { roots: { '/': join(project, 'dist') }, handle }, useDownloadPage);
      assert.deepEqual(seen.whole, { text: 'Done: 200000 rows', progress: 100 });
      assert.deepEqual(seen.cancelled, { text: 'Cancelled after 2500 rows', progress: 1 });
      assert.match(seen.bad, /^Failed: SyntaxError/);
      assert.equal(seen.absent, 'Failed: Error: rows.ndjson answered 404');
    });
  });

  const client = recipeHeaded('An event-stream client with a stall timeout');
  describeUnless(missingFor(client), 'an event-stream client', () => {
    let project;
    before(async () => (project = await projectOf(client)));

    it('prints what the page says', async () => assert.equal(await runNodeCommand(project, client), client.output));

    itInBrowsers('loses no event to a stall, stops at once when aborted, and hangs up', async name => {
      const imports = { 'eventsource-parser': '/parser/index.js' };
      imports['millrace/extensions'] = '/node_modules/millrace/dist/extensions.mjs';
      const head = `<script type="importmap">${JSON.stringify({ imports })}</script>`;
      const roots = { '/parser/': join(project, 'node_modules/eventsource-parser/dist'), '/': project };
      assert.deepEqual(await visit(name, { roots, head, handle: stallingServer() }, useEventClient), {
        slowReader: ['5 €', 'two\nlines', 'TimeoutError'],
        stopped: ['5 €', 'AbortError'],
      });
    });
  });

  describe('a file import', () => {
    const recipe = recipeHeaded('A file import with concurrent look-ups and a bad row');
    let project;
    before(async () => (project = await projectOf(recipe)));

    it('prints what the page says', async () => assert.equal(await runNodeCommand(project, recipe), recipe.output));

    it('saves every row before a bad one deep in the file, in order, and none after it', async () => {
      const names = Array.from({ length: 100 }, (_, index) => `NÄME${index}`);
      const rows = names.map(name => `${name},1\r\n`).join('');
      writeFiles(project, { 'orders.csv': `${rows}bad\r\n${rows.repeat(200)}` });
      const printed = await runNodeCommand(project, recipe);
      assert.deepEqual(printed.match(/NÄME\d+/g), names);
      assert.match(printed, /Stopped after 100 rows\. Line 101 has no quantity: bad\n$/);
    });
  });
});
