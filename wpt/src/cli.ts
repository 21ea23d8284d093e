import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import type { Engine } from './engines/engine.js';
import { ENGINES } from './engines/index.js';
import { commandEngine } from './engines/shells.js';
import { CannotRun } from './errors.js';
import { writeText } from './files.js';
import { fuzzEngine } from './fuzz.js';
import { parseOptions, USAGE, type Options } from './options.js';
import { toHtml } from './report/html.js';
import { plain } from './report/terminal.js';
import { readWptReport } from './report/wptreport.js';
import { selectTests } from './selection.js';
import { fetchUpstream } from './suites/fetch.js';
import { describeGaps, findNeighbours } from './suites/neighbours.js';
import { MANIFEST, pinnedFolder } from './suites/upstream.js';
import { testEngine, withRunner } from './test-engine.js';

/** Every engine is found before any is run, so that a missing one is known at once. */
async function findEngines({ engines, command, binary }: Options): Promise<Map<string, Engine>> {
  const found = new Map<string, Engine>();
  for (const name of engines) found.set(name, command ? commandEngine(command) : await ENGINES[name]!(binary));
  return found;
}

async function conformance(options: Options): Promise<number> {
  const runs = (options.compare ?? []).map(readWptReport);
  let exitCode = 0;
  if (options.engines.length > 0) {
    const selection = selectTests(options);
    for (const [name, engine] of await findEngines(options)) {
      const tested = await testEngine(name, engine, selection, options);
      runs.push(...tested.runs);
      if (!tested.asExpected) exitCode = 1;
    }
    if (selection.skipped) console.log(plain(selection.skipped));
  }
  if (options.html) writeText(options.html, toHtml(runs));
  return exitCode;
}

async function dispatch(options: Options): Promise<number> {
  if (options.help) {
    console.log(USAGE);
  } else if (options.version) {
    console.log(JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version);
  } else if (options['fetch-wpt']) {
    const repository = process.env.WPT_REPOSITORY || MANIFEST.repository;
    const root = options['wpt-dir'] ?? pinnedFolder();
    const fetched = await fetchUpstream(root, { ...MANIFEST, repository }, options.timeoutMs);
    console.log(`WPT ${MANIFEST.commit.slice(0, 10)} is ${fetched ? 'now' : 'already'} in ${root}.`);
    const { gaps } = findNeighbours(root);
    if (gaps.length > 0) console.log(plain(describeGaps(root, gaps)));
  } else if (options.fuzz) {
    let found = 0;
    for (const engine of (await findEngines(options)).values()) {
      found += await withRunner(engine, options, runner =>
        fuzzEngine(runner, options.fuzzing, runner.implementationPath),
      );
    }
    return found > 0 ? 1 : 0;
  } else {
    return conformance(options);
  }
  return 0;
}

/** Runs a command line and returns its exit code. */
export async function main(args: string[]): Promise<number> {
  // Exiting, unlike dying of the signal, ends the engines before the prompt comes back.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
  // The reports and the exit code still matter when a pager has stopped reading.
  process.stdout.on('error', () => {});
  try {
    return await dispatch(parseOptions(args));
  } catch (error) {
    console.error(error instanceof CannotRun ? `millrace-conformance: ${plain(error.message)}` : error);
    return 2;
  }
}
