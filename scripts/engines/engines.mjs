// For the project's tests: opens a page or runs a script in any engine of catalog.mjs.

import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { BROWSERS, launchBrowser, missingBrowser, serve } from 'millrace-conformance/browsers';
import { temporaryFolder } from '../../wpt/dist/system/processes.js';
import { CATALOG, chooseEngines } from './catalog.mjs';

const DIST = fileURLToPath(new URL('../../dist', import.meta.url));
const QUIET = { NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
const FLAGS = {
  node: [],
  bun: ['--no-install'],
  deno: ['run', '--no-config', '--no-lock', '--allow-read', '--allow-write', '--allow-env', '--allow-net=127.0.0.1'],
};

function whyMissing({ name, kind, binary, source }) {
  if (binary && !existsSync(binary)) {
    return `${name} is not installed: run "npm run ${source ? 'engines:older' : 'engines'}"`;
  }
  return BROWSERS.includes(kind) ? missingBrowser(kind, { binary }) : undefined;
}

/** `missing` is undefined, or says how to get the engine. `flags` go before the file that a runtime is to run. */
export const ENGINES = CATALOG.map(engine => ({
  ...engine,
  isBrowser: BROWSERS.includes(engine.kind),
  flags: FLAGS[engine.kind],
  missing: whyMissing(engine),
}));

export const engineNamed = name => chooseEngines([name], ENGINES)[0];

/** As the kit's launchBrowser(): gives `{ ended, close }`. */
export function openPage(name, url, options) {
  const { kind, binary } = engineNamed(name);
  return launchBrowser(kind, url, { binary, ...options });
}

/** Runs a file in Node, Deno or Bun, and gives what it printed. Rejects if it fails. */
export async function runScript(name, file, args = [], { signal } = {}) {
  const { binary, flags } = engineNamed(name);
  const options = {
    env: { ...process.env, ...QUIET },
    timeout: 240_000,
    maxBuffer: 2 ** 26,
    signal,
    killSignal: 'SIGKILL',
  };
  return (await promisify(execFile)(binary, [...flags, file, ...args], options)).stdout;
}

async function evaluateInPage(name, outcome, scripts, { roots, ...launchOptions }) {
  const tags = [...scripts.map(script => `/dist/${script}`), '/main.js'].map(src => `<script src="${src}"></script>`);
  const main = `${outcome}.then(body => fetch('/outcome', { method: 'POST', body }));`;
  let report;
  const reported = new Promise(resolve => (report = resolve));
  const server = await serve({
    roots: { '/dist/': DIST, ...roots },
    async handle(request, response, { pathname }) {
      const send = (type, text) => response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(text);
      if (pathname === '/') return send('text/html', `<!doctype html><body>${tags.join('')}`);
      if (pathname === '/main.js') return send('text/javascript', main);
      if (pathname !== '/outcome') return false;
      report(await json(request));
      return response.end();
    },
  });
  let browser;
  try {
    browser = await openPage(name, `${server.origin}/`, launchOptions);
    return await Promise.race([reported, browser.ended.then(error => ({ error }))]);
  } finally {
    await browser?.close();
    await server.close();
  }
}

async function evaluateInRuntime(name, outcome, scripts) {
  const folder = temporaryFolder();
  const [main, result] = ['main.mjs', 'outcome.json'].map(file => join(folder.path, file));
  const sources = scripts.map(script => readFileSync(join(DIST, script), 'utf8'));
  const program = `import { writeFileSync } from 'node:fs';
    import process from 'node:process';
    import { runInThisContext } from 'node:vm';
    for (const source of ${JSON.stringify(sources)}) runInThisContext(source);
    writeFileSync(${JSON.stringify(result)}, await ${outcome});
    process.exit(0);`;
  try {
    writeFileSync(main, program);
    await runScript(name, main);
    return JSON.parse(readFileSync(result, 'utf8'));
  } finally {
    folder.remove();
  }
}

/**
 * Calls `action` in a new page or process, after the `scripts` named from dist/, and gives its awaited result as JSON
 * carries it. `action` is sent as text, so it closes over nothing. A page also takes serve()'s `roots` and launch options.
 */
export async function evaluate(name, action, { scripts = [], args = [], ...pageOptions } = {}) {
  const outcome = `(async () => (${action})(...${JSON.stringify(args)}))().then(
    value => JSON.stringify({ value }),
    error => JSON.stringify({ error: error + '\\n' + (error && error.stack) }),
  )`;
  const evaluateThere = engineNamed(name).isBrowser ? evaluateInPage : evaluateInRuntime;
  const { value, error } = await evaluateThere(name, outcome, scripts, pageOptions);
  if (error) throw new Error(`In ${name}: ${error}`);
  return value;
}
