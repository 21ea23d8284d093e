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

/** Keeps sessions for the next run, since a browser costs as much to start as a tenth of the suites. */
function sessionPool(open) {
  const idle = [];
  return {
    take: () => idle.pop() ?? open(),
    keep: session => void idle.push(session),
    close: () => Promise.all(idle.splice(0).map(session => session.close())),
  };
}

/** The kit's adapter, with sessions that go back to the pool if their last job ended well. */
function drawingOn(pool, adapter) {
  async function open() {
    const session = await pool.take();
    let monitor;
    return {
      reusable: session.reusable,
      start: (job, given) => session.start(job, (monitor = given)),
      close: completed => (session.reusable && monitor?.completed ? pool.keep(session) : session.close(completed)),
    };
  }
  return { ...adapter, open };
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

async function runBehaviour(pool, variant, groups, timeLimit) {
  const results = [];
  for (const group of groups) {
    const result = { id: behaviourId(group), suite: 'behaviour', status: 'OK', message: '', subtests: [], missing: 0 };
    const job = { scope: 'window', scripts: [], groups: [group], timeLimit, ...variant.job };
    const start = Date.now();
    const session = await pool.take();
    try {
      const stuck = delay(timeLimit * 12, undefined, { ref: false }).then(() => Promise.reject(new Error('It hung')));
      const outcomes = (await Promise.race([session.run(job), stuck]))[group];
      result.subtests = Object.entries(outcomes).map(([name, outcome]) =>
        outcome === 'ok' ? { name, status: 'PASS', message: '' } : { name, status: 'FAIL', message: outcome },
      );
      pool.keep(session);
    } catch (error) {
      Object.assign(result, { status: 'CRASH', message: error.message.slice(-600) });
      await session.close();
    }
    results.push({ ...result, duration: Date.now() - start });
  }
  return results;
}

/** Gives the engine's version, close(), and `run(variant, timeoutMs, isChosen)`, whose last is given a file's id and suite. */
export async function openTester(engine, upstream) {
  const adapter = await ADAPTERS[engine.kind](engine.binary);
  const [forUpstream, forBehaviour] = [adapter.open, hostOf(engine.name).open].map(sessionPool);
  async function run(name, timeoutMs, isChosen = () => true) {
    const variant = VARIANTS[name];
    const files = upstream.filter(
      ({ suite, path }) => suite !== variant.skips && isChosen(testId(path, 'window'), suite),
    );
    const groups = behaviourGroups(engine).filter(group => isChosen(behaviourId(group), 'behaviour'));
    return [
      ...(await runUpstream(drawingOn(forUpstream, adapter), variant, files, timeoutMs)),
      ...(await runBehaviour(forBehaviour, variant, groups, timeoutMs / 2)),
    ];
  }
  return { version: adapter.version, run, close: () => Promise.all([forUpstream.close(), forBehaviour.close()]) };
}
