// Runs the cell.mjs of a benchmark's folder in Node or a browser, while input arrives from outside its thread.

import { json } from 'node:stream/consumers';
import { BROWSERS, browserVersion, launchBrowser, serve } from 'millrace-conformance/browsers';
import { root, runScript, runtimeLabel } from '../../runtimes.mjs';

/** Shares no factor with the budget or the timers, so that input lands all over a slice. */
const INPUT_MILLISECONDS = 13;
const TIMEOUT = 600_000;
const BROWSER_NAMES = { chromium: 'Chromium', firefox: 'Firefox', webkit: 'WebKitGTK' };

export function percentile99(values) {
  if (!values.length) throw new Error('Nothing arrived during the runs, so there is no wait to report.');
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * 0.99) - 1];
}

export async function labelOf(runtime) {
  if (!BROWSERS.includes(runtime)) return runtimeLabel(runtime);
  const [major, minor] = (await browserVersion(runtime)).split('.');
  return `${BROWSER_NAMES[runtime]} ${runtime === 'webkit' ? `${major}.${minor}` : major}`;
}

/** For a browser that is under no remote control. */
async function measureWithMessages(name, cells) {
  let onReport;
  const report = new Promise(resolve => (onReport = resolve));
  const server = await serve({
    roots: { '/': `${root}bench/extensions`, '/dist/': `${root}dist` },
    async handle(request, response, { pathname }) {
      if (pathname === '/cells') return response.end(JSON.stringify(cells));
      if (pathname !== '/report') return false;
      onReport(await json(request));
      return response.end();
    },
  });
  const browser = await launchBrowser(name, `${server.origin}/hosts/messages.html`);
  try {
    const timeout = new Promise(resolve => setTimeout(resolve, TIMEOUT, 'The page did not report.').unref());
    const failure = Promise.race([browser.ended, timeout]).then(error => ({ error }));
    const { results, error } = await Promise.race([report, failure]);
    if (error) throw new Error(error);
    return results;
  } finally {
    await browser.close();
    await server.close();
  }
}

async function resultsOf(runtime, cells) {
  const run = (name, script, input, flags) =>
    runScript(name, new URL(script, import.meta.url), input, { flags, timeout: TIMEOUT });
  if (runtime === 'chromium') {
    return run(
      'node',
      'chromium-process.mjs',
      cells,
      typeof WebSocket === 'function' ? [] : ['--experimental-websocket'],
    );
  }
  if (BROWSERS.includes(runtime)) return measureWithMessages(runtime, cells);
  const results = [];
  for (const cell of cells) results.push(await run(runtime, 'node-process.mjs', cell));
  return results;
}

/** Returns each cell with its results, and the runtime's name and version as `label`. */
export async function measureCells(benchmark, runtime, cells) {
  const label = await labelOf(runtime);
  const jobs = cells.map(cell => ({ ...cell, benchmark, inputMilliseconds: INPUT_MILLISECONDS }));
  const results = await resultsOf(runtime, jobs);
  return cells.map((cell, index) => ({ label, ...cell, ...results[index] }));
}
