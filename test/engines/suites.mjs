// Runs upstream's tests and the behaviour cases on one engine, in one variant. Both give the kit's results for a file.

import { readdirSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { ENGINES as ADAPTERS } from '../../wpt/dist/engines/index.js';
import { testId } from '../../wpt/dist/results.js';
import { Runner } from '../../wpt/dist/run.js';
import { loadSuite } from '../../wpt/dist/suites/index.js';
import { findNeighbours } from '../../wpt/dist/suites/neighbours.js';
import { listPages } from '../../wpt/dist/suites/pages.js';
import { hasSuite, pinnedFolder } from '../../wpt/dist/suites/upstream.js';
import { fromRoot, hostOf } from '../hosts/hosts.mjs';

const script = name => ({ impl: fromRoot(`dist/${name}`), job: { scripts: [name] } });

export const VARIANTS = {
  bare: { job: {} },
  default: script('polyfill.js'),
  replace: script('polyfill.replace.js'),
  // A page's own scripts cannot be made to wait for it.
  loader: { impl: fromRoot('test/engines/load.mjs'), job: { preparation: 'loader' }, skips: 'pages' },
};

/** Upstream's files that are in the cache, and a phrase for each part that is not. */
export function findUpstream() {
  const root = pinnedFolder();
  const neighbours = findNeighbours(root);
  const present = { wpt: hasSuite(root), neighbours: neighbours.files.length > 0, pages: listPages(root).length > 0 };
  const suites = Object.keys(present);
  return {
    // A slow file gets its time when it is run again, so that a hang in one is not waited out.
    files: suites.flatMap(suite => (present[suite] ? loadSuite(suite) : [])).map(file => ({ ...file, long: false })),
    gaps: [
      ...suites.filter(suite => !present[suite]).map(suite => `the ${suite} suite`),
      ...(present.neighbours ? neighbours.gaps : []),
    ],
  };
}

async function runUpstream(adapter, { impl }, files, timeoutMs) {
  if (files.length === 0) return [];
  const runner = new Runner(adapter, { impl, scopes: ['window'], jobs: 1, timeoutMs });
  try {
    await runner.check();
    return await runner.run(files, () => {});
  } finally {
    await runner.close();
  }
}

function behaviourGroups({ isBrowser }) {
  return readdirSync(fromRoot('test/hosts/guest/cases'))
    .map(file => file.replace(/\.mjs$/, ''))
    .filter(group => !group.endsWith(isBrowser ? '-in-runtimes' : '-in-browsers'));
}

const behaviourId = group => `/behaviour/${group}`;

async function runBehaviour(host, variant, groups, timeLimit) {
  const results = [];
  let session;
  for (const group of groups) {
    const result = { id: behaviourId(group), suite: 'behaviour', status: 'OK', message: '', subtests: [], missing: 0 };
    const job = { scope: host.scopes[0], scripts: [], groups: [group], timeLimit, ...variant.job };
    const start = Date.now();
    try {
      session ??= await host.open();
      const stuck = delay(timeLimit * 12, undefined, { ref: false }).then(() => Promise.reject(new Error('It hung')));
      const outcomes = (await Promise.race([session.run(job), stuck]))[group];
      result.subtests = Object.entries(outcomes).map(([name, outcome]) =>
        outcome === 'ok' ? { name, status: 'PASS', message: '' } : { name, status: 'FAIL', message: outcome },
      );
    } catch (error) {
      Object.assign(result, { status: 'CRASH', message: error.message.slice(-600) });
      await session?.close();
      session = undefined;
    }
    results.push({ ...result, duration: Date.now() - start });
  }
  await session?.close();
  return results;
}

/** Gives the engine's version, and `run(variant, timeoutMs, ids)`, which runs every file or those with the ids. */
export async function openTester(engine, upstream) {
  const adapter = await ADAPTERS[engine.kind](engine.binary);
  async function run(name, timeoutMs, ids) {
    const variant = VARIANTS[name];
    const isChosen = id => ids?.includes(id) ?? true;
    const files = upstream.filter(file => file.suite !== variant.skips && isChosen(testId(file.path, 'window')));
    const groups = behaviourGroups(engine).filter(group => isChosen(behaviourId(group)));
    return [
      ...(await runUpstream(adapter, variant, files, timeoutMs)),
      ...(await runBehaviour(hostOf(engine.name), variant, groups, timeoutMs / 2)),
    ];
  }
  return { version: adapter.version, run };
}
