import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { describeUnless, fromRoot, missingEngine, NODE_24 } from '../hosts/hosts.mjs';
import { describeLibraries, LOADINGS, noLibraries, SCRIPTS } from './jobs.mjs';

const TIME_LIMIT = 240_000;
const engine = name => fromRoot(`scripts/engines/node_modules/.bin/${name}`);
// msw patches the host until it is closed, and Hono's globals stay, so they come first and last.
const IN_NODE = ['msw', 'undici', 'fastify', 'hono', 'saved-fetch', 'framework', 'zip', 'hono-with-its-globals'];
// undici is for Node. Deno never exits once it has imported msw.
const IN_DENO = ['fastify', 'hono', 'saved-fetch', 'framework', 'zip'];
const IN_BUN = ['msw', ...IN_DENO];
const DENO_FLAGS = 'run --no-config --no-lock --node-modules-dir=manual -RES --allow-net=127.0.0.1'.split(' ');

const RUNTIMES = [
  { host: `Node ${parseInt(process.versions.node)}`, executable: process.execPath, libraries: IN_NODE },
  { host: 'Node 24', executable: NODE_24, libraries: IN_NODE },
  { host: 'Node 26', executable: engine('node'), libraries: IN_NODE },
  { host: 'Bun', executable: engine('bun'), flags: ['--no-install'], libraries: IN_BUN },
  { host: 'Deno', executable: engine('deno'), flags: DENO_FLAGS, libraries: IN_DENO },
];

function runIn({ executable, flags = [] }, job) {
  const args = [...flags, 'guest/runtime.mjs', JSON.stringify(job)];
  const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NO_PROXY: '127.0.0.1' };
  return new Promise(resolve => {
    execFile(executable, args, { cwd: import.meta.dirname, env, timeout: TIME_LIMIT }, (error, stdout) => {
      const printed = /^\{".*\}$/m.exec(stdout);
      const failure = error?.killed ? `It was still running after ${TIME_LIMIT / 1000} s` : error?.message;
      resolve({ results: printed && JSON.parse(printed[0]), failure });
    });
  });
}

for (const runtime of RUNTIMES) {
  const { host, executable, libraries } = runtime;
  describeUnless(noLibraries ?? missingEngine(executable), `Real libraries in ${host}`, function () {
    this.timeout(TIME_LIMIT + 10_000);
    const withoutStreams = (libraries.includes('undici') ? SCRIPTS : []).map(script => ({
      title: `${script} on a host whose streams were removed`,
      script,
      order: 'first',
      withoutStreams: true,
      libraries: ['undici'],
    }));

    for (const loading of [...LOADINGS, ...withoutStreams]) {
      describeLibraries(
        { host, libraries, ...loading },
        job => runIn(runtime, job),
        outcome => it('lets the process end by itself', () => assert.equal(outcome().failure, undefined)),
      );
    }
  });
}
