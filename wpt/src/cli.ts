import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { basename } from 'node:path';
import type { Engine } from './engines/engine.js';
import { ENGINES } from './engines/index.js';
import { commandEngine } from './engines/shells.js';
import { CannotRun } from './errors.js';
import { judge, noExpectations, readExpectations, updated, writeExpectations } from './expectations.js';
import { writeText } from './files.js';
import { fuzzEngine } from './fuzz.js';
import { parseOptions, USAGE, type Options } from './options.js';
import { toHtml } from './report/html.js';
import { formatFindings, formatTable, plain, showProgress } from './report/terminal.js';
import { readWptReport, toWptReport } from './report/wptreport.js';
import { labelOf, tally, type Run } from './results.js';
import { Runner } from './run.js';
import { selectTests, type Selection } from './selection.js';
import { fetchUpstream } from './suites/fetch.js';
import { MANIFEST, pinnedFolder } from './suites/upstream.js';

/** Prints the heading, checks that the engine runs at all, and closes it after `use`. */
async function withRunner<T>(engine: Engine, options: Options, use: (runner: Runner) => Promise<T>): Promise<T> {
  const { impl } = options;
  const runner = new Runner(engine, options);
  console.log(plain(labelOf(identify(engine, options))));
  try {
    const replaced = await runner.check();
    if (impl && replaced === 0) {
      console.log(`Note: ${impl} replaced no class, so these are the engine's own streams as it left them.`);
    }
    return await use(runner);
  } finally {
    await runner.close();
  }
}

function identify({ name, version }: Engine, { impl }: Options): Pick<Run, 'engine' | 'version' | 'implementation'> {
  return { engine: name, version, implementation: impl && basename(impl) };
}

/** Every engine is found before any is run, so that a missing one is known at once. */
async function findEngines({ engines, command, binary }: Options): Promise<Map<string, Engine>> {
  const found = new Map<string, Engine>();
  for (const name of engines) found.set(name, command ? commandEngine(command) : await ENGINES[name]!(binary));
  return found;
}

async function testEngine(
  name: string,
  engine: Engine,
  selection: Selection,
  options: Options,
): Promise<{ run: Run; asExpected: boolean }> {
  const [path, json] = [options.expectations, options.json].map(pattern => pattern?.replaceAll('{engine}', name));
  const update = options['update-expectations'] ?? false;
  let expectations = path ? readExpectations(path, update) : noExpectations();
  const start = Date.now();
  const { files, scopes } = await withRunner(engine, options, async runner => ({
    files: await runner.run(selection.files, (done, total, last) => showProgress(done, total, last.id)),
    scopes: runner.scopes,
  }));
  if (files.length === 0) throw new CannotRun(`None of the chosen tests runs in ${name}. Widen --filter or --scope.`);
  const run: Run = { ...identify(engine, options), revision: selection.revision, start, end: Date.now(), files };
  const selected = (id: string): boolean => selection.includes(id, scopes);
  if (update) expectations = updated(expectations, run.files, selected);

  const findings = judge(run.files, expectations, selected);
  const expected = findings.filter(finding => finding.isExpected);
  const unexpected = findings.filter(finding => !finding.isExpected);
  const { passed, total } = tally(run.files);
  const verdict = path ? `; ${unexpected.length || 'no'} unexpected result${unexpected.length === 1 ? '' : 's'}` : '';
  const sections = [
    formatTable(run),
    expected.length > 0 && formatFindings('Expected failures', expected),
    unexpected.length > 0 && formatFindings(path ? 'Unexpected results' : 'Failures', unexpected),
    path && unexpected.length > 0 && `If these are intended, add --update-expectations to record them in ${path}.`,
    `${passed} of ${total} subtests passed in ${((run.end - run.start) / 1000).toFixed(1)} s${verdict}.`,
  ];
  console.log(`\n${sections.filter(Boolean).join('\n\n')}\n`);

  if (json) writeText(json, JSON.stringify(toWptReport(run)) + '\n');
  if (update) {
    writeExpectations(path!, expectations);
    const unexplained = expected.filter(finding => !finding.reason).length;
    console.log(`Wrote ${path}.${unexplained > 0 ? ` Entries with no "reason" yet: ${unexplained}.` : ''}`);
  }
  return { run, asExpected: unexpected.length === 0 };
}

async function conformance(options: Options): Promise<number> {
  const runs = (options.compare ?? []).map(readWptReport);
  let exitCode = 0;
  if (options.engines.length > 0) {
    const selection = selectTests(options);
    for (const [name, engine] of await findEngines(options)) {
      const { run, asExpected } = await testEngine(name, engine, selection, options);
      runs.push(run);
      if (!asExpected) exitCode = 1;
    }
    if (selection.skipped) console.log(selection.skipped);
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
  } else if (options.fuzz) {
    let found = 0;
    for (const engine of (await findEngines(options)).values()) {
      found += await withRunner(engine, options, runner => fuzzEngine(runner, options.fuzzing, options.impl));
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
