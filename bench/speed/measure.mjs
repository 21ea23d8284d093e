// Runs every cell in a process of its own. Within a round the implementations take turns, so that a slow spell of the
// machine falls on all of them.

import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { browserVersion, launchBrowser, missingBrowser, serve } from 'millrace-conformance/browsers';
import { missingRuntime, modules, root, runScript, runtimeLabel } from '../runtimes.mjs';
import { ndjsonBody, workloads } from './workloads.mjs';

const TIME_LIMIT = 20_000;

async function startServer() {
  const bodies = new Map();
  const server = await serve({
    roots: Object.fromEntries(
      ['bench', 'dist', 'node_modules/web-streams-polyfill'].map(path => [`/${path}/`, root + path]),
    ),
    async handle(request, response, url) {
      if (url.pathname === '/ndjson') {
        const count = Number(url.searchParams.get('count'));
        if (!bodies.has(count)) bodies.set(count, Buffer.from(ndjsonBody(count)));
        response.end(bodies.get(count));
      } else if (url.pathname === '/result') {
        server.onResult(JSON.parse(await text(request)));
        response.end();
      }
      return response.writableEnded;
    },
  });
  return server;
}

async function runInChromium(cell, server) {
  const module = modules[cell.implementation] && `/${modules[cell.implementation]}`;
  const query = new URLSearchParams({ cell: JSON.stringify({ ...cell, module }) });
  let timer;
  const result = new Promise(resolve => {
    server.onResult = resolve;
    timer = setTimeout(resolve, TIME_LIMIT, { error: 'hung' });
  });
  const browser = await launchBrowser('chromium', `${server.origin}/bench/speed/cell.html?${query}`);
  try {
    return await result;
  } finally {
    clearTimeout(timer);
    await browser.close();
  }
}

function runInProcess(runtime, cell) {
  const path = modules[cell.implementation];
  const module =
    cell.implementation === 'fast-webstreams'
      ? 'experimental-fast-webstreams'
      : path && pathToFileURL(root + path).href;
  const script = new URL('cell-process.mjs', import.meta.url);
  return runScript(runtime, script, { ...cell, module }, { timeout: TIME_LIMIT }).catch(error => ({
    error: error.killed ? 'hung' : 'crashed',
  }));
}

function rowsMatching(filter) {
  return Object.entries(workloads)
    .flatMap(([workload, { hasStrategy = true, isPiped = false }]) =>
      (hasStrategy ? [0, 16] : [0]).map(highWaterMark => ({
        name: highWaterMark ? `${workload}, HWM ${highWaterMark}` : workload,
        workload,
        highWaterMark,
        isPiped,
        cells: {},
      })),
    )
    .filter(({ name }) => new RegExp(filter).test(name));
}

function takesPart(implementation, runtime, row) {
  // It is built on Node's own streams.
  if (implementation === 'fast-webstreams') return runtime.startsWith('node');
  return implementation !== 'promises' || (!!workloads[row.workload].floor && !row.highWaterMark);
}

/** Returns `{ runtime, label, rows }` for each runtime; a row's cells hold `{ samples }` or `{ error }`. */
export async function measureSpeed({ runtimes, implementations, filter, rounds, milliseconds }) {
  const server = await startServer();
  const results = [];
  try {
    for (const runtime of runtimes) {
      const isBrowser = runtime === 'chromium';
      const missing = isBrowser ? missingBrowser(runtime) : missingRuntime(runtime);
      if (missing) {
        console.error(`SKIPPED: ${missing}`);
        continue;
      }
      const label = isBrowser ? `Chromium ${parseInt(await browserVersion(runtime))}` : await runtimeLabel(runtime);
      const rows = rowsMatching(filter);
      for (let round = 1; round <= rounds; round++) {
        console.error(`${label}: round ${round} of ${rounds}`);
        for (const row of rows) {
          for (const implementation of implementations.filter(name => takesPart(name, runtime, row))) {
            const result = (row.cells[implementation] ??= { samples: [] });
            if (result.error) continue;
            const { workload, highWaterMark } = row;
            const cell = { implementation, workload, highWaterMark, milliseconds, origin: server.origin };
            const { nanoseconds, error } = await (isBrowser
              ? runInChromium(cell, server)
              : runInProcess(runtime, cell));
            if (error && implementation === 'millrace')
              throw new Error(`millrace failed "${row.name}" on ${label}: ${error}`);
            if (error) result.error = error;
            else result.samples.push(nanoseconds);
          }
        }
      }
      results.push({ runtime, label, rows });
    }
  } finally {
    await server.close();
  }
  return results;
}
