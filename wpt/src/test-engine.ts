// Runs the chosen tests on one engine, prints what came of them, and writes that engine's files.
import { countLosses, findLosses } from './baseline.js';
import type { Engine } from './engines/engine.js';
import { CannotRun } from './errors.js';
import { judge, noExpectations, readExpectations, updated, writeExpectations, type Finding } from './expectations.js';
import { writeText } from './files.js';
import { implementationName, libraryOf, locateImplementation } from './locate-implementation.js';
import type { Options } from './options.js';
import type { Scope } from './protocol.js';
import { toJUnit } from './report/junit.js';
import { formatFindings, formatTable, plain, showProgress } from './report/terminal.js';
import { toWptReport } from './report/wptreport.js';
import { labelOf, tally, type Run, type Subject } from './results.js';
import { Runner } from './run.js';
import type { Selection } from './selection.js';

/** Prints the heading, checks that the engine runs at all, and closes it after `use`. */
export async function withRunner<T>(
  engine: Engine,
  options: Options,
  use: (runner: Runner, subject: Subject) => Promise<T>,
): Promise<T> {
  const { impl } = options;
  const runner = new Runner(engine, options);
  const subject = await identify(engine, impl);
  console.log(plain(labelOf(subject)));
  try {
    const replaced = await runner.check();
    if (impl && replaced === 0) {
      console.log(`Note: ${impl} replaced no class, so these are the engine's own streams as it left them.`);
    }
    return await use(runner, subject);
  } finally {
    await runner.close();
  }
}

async function identify(engine: Engine, impl: string | undefined): Promise<Subject> {
  const bare = { engine: engine.name, version: engine.version };
  if (!impl) return bare;
  const library = libraryOf(await locateImplementation(impl, engine));
  return { ...bare, implementation: implementationName(impl), library };
}

async function runTests(engine: Engine, selection: Selection, options: Options): Promise<Run & { scopes: Scope[] }> {
  const start = Date.now();
  return withRunner(engine, options, async (runner, subject) => {
    const files = await runner.run(selection.files, (done, total, last) => showProgress(done, total, last.id));
    if (files.length === 0) {
      const needsBrowser = !engine.isBrowser && selection.files.some(file => file.page);
      const remedy = needsBrowser ? 'The pages suite needs a browser.' : 'Widen --filter or --scope.';
      throw new CannotRun(`None of the chosen tests runs in ${engine.name}. ${remedy}`);
    }
    const { revision } = selection;
    return { ...subject, revision, start, end: Date.now(), files, scopes: runner.scopes };
  });
}

/** Runs the same tests with no implementation, and prints what `run` has lost. */
async function compareWithBare(
  run: Run,
  engine: Engine,
  selection: Selection,
  options: Options,
): Promise<{ bare: Run; losses: Finding[] }> {
  const bare = await runTests(engine, selection, { ...options, impl: undefined });
  const losses = findLosses(bare.files, run.files);
  const { passed, total } = tally(bare.files);
  const name = plain(run.implementation!);
  if (losses.length > 0) console.log(`\n${formatFindings(`Lost with ${name}`, losses)}`);
  console.log(`\n${passed} of ${total} subtests passed bare; ${countLosses(losses)} with ${name}.\n`);
  return { bare, losses };
}

export async function testEngine(
  name: string,
  engine: Engine,
  selection: Selection,
  options: Options,
): Promise<{ runs: Run[]; asExpected: boolean }> {
  const [path, json, junit] = [options.expectations, options.json, options.junit].map(pattern =>
    pattern?.replaceAll('{engine}', name),
  );
  const update = options['update-expectations'] ?? false;
  let expectations = path ? readExpectations(path, update) : noExpectations();
  const run = await runTests(engine, selection, options);
  const selected = (id: string): boolean => selection.includes(id, run.scopes);
  if (update) expectations = updated(expectations, run.files, selected);

  // With only a baseline to go by, a failure that the bare engine shares is not the implementation's.
  const findings = options.baseline && !path ? [] : judge(run.files, expectations, selected);
  const expected = findings.filter(finding => finding.isExpected);
  const unexpected = findings.filter(finding => !finding.isExpected);
  const { passed, total } = tally(run.files);
  const verdict = path ? `; ${unexpected.length || 'no'} unexpected result${unexpected.length === 1 ? '' : 's'}` : '';
  const verbose = !path || options.verbose;
  const sections = [
    verbose && formatTable(run),
    verbose && expected.length > 0 && formatFindings('Expected failures', expected),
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
  const { bare, losses = [] } = options.baseline ? await compareWithBare(run, engine, selection, options) : {};
  if (junit) writeText(junit, toJUnit(run, [...losses, ...findings]));
  return { runs: bare ? [bare, run] : [run], asExpected: unexpected.length + losses.length === 0 };
}
