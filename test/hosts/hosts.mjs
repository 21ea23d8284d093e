// The hosts that run guest/run.mjs, and the loopback server they talk to.

import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { existsSync } from 'node:fs';
import { buffer, json } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { BROWSERS, serve } from 'millrace-conformance/browsers';
import { engineNamed, openPage, runScript } from '../../scripts/engines/engines.mjs';
import { assertOutcomes } from '../realms/outcomes.mjs';
import { WORDS } from './guest/check.mjs';

export const fromRoot = path => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const missingEngine = path => (existsSync(path) ? undefined : 'not installed: run "npm run engines"');

/** A suite that says in its title why it cannot run, if it cannot. */
export function describeUnless(missing, title, body) {
  if (missing) it.skip(`${title} (${missing})`);
  else describe(title, body);
}

const ROUTES = {
  async '/words'(_request, response) {
    response.setHeader('content-type', 'application/octet-stream');
    for (const word of WORDS) await delay(response.write(word) && 2);
    response.end();
  },
  async '/endless'(_request, response) {
    response.setHeader('content-type', 'application/octet-stream');
    while (!response.destroyed) await delay(response.write('.'.repeat(2048)) ? 10 : 100);
  },
  '/moved': async (_request, response) => response.writeHead(307, { location: '/echo' }).end(),
  async '/length'(request, response) {
    await buffer(request);
    response.end(request.headers['content-length'] ?? 'unknown');
  },
  '/echo': async (request, response) => response.end(await buffer(request)),
};

export function startServer(moreRoutes) {
  const routes = { ...ROUTES, ...moreRoutes };
  return serve({
    roots: { '/dist/': fromRoot('dist'), '/test/hosts/guest/': fromRoot('test/hosts/guest') },
    handle: (request, response, { pathname }) => routes[pathname]?.(request, response).then(() => true),
  });
}

async function openBrowser(name) {
  const events = new EventEmitter();
  let nextRequest = once(events, 'ready');
  const server = await startServer({
    '/job': async (_request, response) => events.emit('ready', response),
    async '/results'(request, response) {
      nextRequest = once(events, 'ready');
      events.emit('results', await json(request));
      response.end();
    },
  });
  const browser = await openPage(name, `${server.origin}/test/hosts/guest/index.html`);
  async function run(job) {
    const [response] = await nextRequest;
    response.end(JSON.stringify({ ...job, id: randomUUID(), origin: server.origin }));
    const [results] = await once(events, 'results');
    if (results.crash) throw new Error(results.crash);
    return results;
  }
  return {
    run: job => Promise.race([run(job), browser.ended.then(how => Promise.reject(new Error(how)))]),
    close: () => browser.close().then(server.close),
  };
}

async function openRuntime(name) {
  const server = await startServer();
  const closing = new AbortController();
  const main = fromRoot('test/hosts/guest/runtime.mjs');
  return {
    run: async job =>
      JSON.parse(await runScript(name, main, [JSON.stringify({ ...job, origin: server.origin })], closing)),
    close: () => (closing.abort(), server.close()),
  };
}

/** The host for any engine of scripts/engines/catalog.mjs. */
export function hostOf(engineName, name = engineName) {
  const { isBrowser, missing } = engineNamed(engineName);
  const scopes = isBrowser ? ['window', 'worker'] : ['main thread'];
  return { name, isBrowser, scopes, missing, open: () => (isBrowser ? openBrowser : openRuntime)(engineName) };
}

export const NODE_24 = engineNamed('node-24').binary;

export const HOSTS = [
  ...BROWSERS.map(name => hostOf(name)),
  hostOf('node', 'this Node'),
  hostOf('node-24', 'Node 24'),
  hostOf('node-26', 'Node 26'),
  hostOf('bun', 'Bun'),
  hostOf('deno', 'Deno'),
];

export function assertAllPassed(outcomes) {
  assert.notDeepEqual(outcomes, {}, 'No case ran');
  assert.deepEqual(Object.fromEntries(Object.entries(outcomes).filter(([, outcome]) => outcome !== 'ok')), {});
}

/** A suite for each host. `body` is given the host, and a function that runs a job there. */
export function describeEachHost(title, body) {
  for (const host of HOSTS) {
    describeUnless(host.missing, `${title}: ${host.name}`, function () {
      this.timeout(300_000);
      let session;
      before(async () => (session = await host.open()));
      after(() => session?.close());
      body(host, job => session.run({ scope: host.scopes[0], scripts: [], ...job }));
    });
  }
}

/** Runs a job once, with a test for each of its groups of cases. `job` may be a function that gives one. */
export function describeJob(title, run, groups, job, expectedFailures) {
  describe(title, () => {
    let results;
    before(async () => (results = await run({ groups, ...(typeof job === 'function' ? await job() : job) })));
    for (const group of groups) it(group, () => assertOutcomes(results[group], expectedFailures));
  });
}
