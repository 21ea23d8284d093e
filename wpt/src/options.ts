import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { ENGINES } from './engines/index.js';
import { CannotRun, messageOf } from './errors.js';
import { SCOPES, type FuzzSettings, type Scope } from './protocol.js';
import { SUITES, type SuiteName } from './suites/index.js';

export const USAGE = `Tests an engine's or a library's streams against the WHATWG Streams Standard.

Usage: millrace-conformance [options]

What to test
  --engine NAME          ${Object.keys(ENGINES).join(', ')} (default: node)
  --binary PATH          the engine's executable
  --command "CMD {file}" any shell that can run a script and print
  --impl FILE|PACKAGE    a module, a classic script or an installed package to test instead of the built-in streams

Which tests
  --suite NAME           ${SUITES.join(', ')} (default: all but the last two)
  --filter TEXT          only files whose path contains TEXT
  --scope NAME           in browsers: ${SCOPES.join(', ')} (default: the first two)
  --wpt-dir DIR          any WPT checkout, instead of the pinned commit
  --fetch-wpt            download the pinned commit to $WPT_DIR or ~/.cache/millrace/wpt, and exit

Results
  --baseline             also run without --impl, and fail on what passes only then
  --expectations FILE    known failures; anything else, and any unexpected pass, fails the run
  --update-expectations  rewrite that file from this run, keeping its reasons
  --verbose              with --expectations, also print the table and the expected failures
  --json FILE            a report in the wptreport format
  --junit FILE           a JUnit report, in which expected failures are skipped
  --html FILE            a matrix of engines and tests
  --compare FILE         add an earlier --json report to that matrix

Fuzzing
  --fuzz                 compare the engine with the reference implementation on generated programs, and print a
                         script for each distinct divergence
  --programs N           how many (default: 2000)
  --seed N               which ones (default: 1)
  --max-divergences N    stop after this many (default: 20)

Running
  --jobs N               files at a time, outside browsers (default: the number of cores, up to 8)
  --timeout SECONDS      give up on a file that is silent for this long (default: 10; for --fetch-wpt, 120)
  --help, --version

--engine, --suite, --scope, --filter and --compare may be repeated. With several engines, put {engine} in the names
given to --expectations, --json and --junit.

Exit code: 0 if all is as expected, 1 if not, 2 if the tests could not be run.`;

const FLAGS = {
  engine: { type: 'string', multiple: true },
  binary: { type: 'string' },
  command: { type: 'string' },
  impl: { type: 'string' },
  suite: { type: 'string', multiple: true },
  filter: { type: 'string', multiple: true },
  scope: { type: 'string', multiple: true },
  'wpt-dir': { type: 'string' },
  'fetch-wpt': { type: 'boolean' },
  baseline: { type: 'boolean' },
  expectations: { type: 'string' },
  'update-expectations': { type: 'boolean' },
  verbose: { type: 'boolean' },
  json: { type: 'string' },
  junit: { type: 'string' },
  html: { type: 'string' },
  compare: { type: 'string', multiple: true },
  fuzz: { type: 'boolean' },
  programs: { type: 'string' },
  seed: { type: 'string' },
  'max-divergences': { type: 'string' },
  jobs: { type: 'string' },
  timeout: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];

export interface Options extends Omit<Flags, 'engine' | 'suite' | 'scope' | 'jobs' | 'timeout'> {
  engines: string[];
  /** Undefined if the user did not choose. */
  suites: SuiteName[] | undefined;
  scopes: Scope[];
  jobs: number;
  timeoutMs: number;
  fuzzing: FuzzSettings;
}

function choices<T extends string>(flag: string, given: string[] | undefined, allowed: readonly T[]): T[] | undefined {
  const names = given?.flatMap(list => list.split(',')).map(name => name.trim());
  const unknown = names?.find(name => !allowed.includes(name as T));
  if (unknown !== undefined) throw new CannotRun(`Unknown --${flag} "${unknown}". Choose from ${allowed.join(', ')}.`);
  return names && ([...new Set(names)] as T[]);
}

function number(flag: string, given: string | undefined, fallback: number, max: number, whole = true): number {
  const value = given === undefined ? fallback : Number(given);
  if (value > 0 && value <= max && (!whole || Number.isInteger(value))) return value;
  throw new CannotRun(`--${flag} needs a ${whole ? 'whole ' : ''}number above 0 and up to ${max}, not "${given}".`);
}

function checkCombination(flags: Flags, engineCount: number): void {
  const refuse = (condition: unknown, message: string): void => {
    if (condition) throw new CannotRun(message);
  };
  for (const [flag, value] of Object.entries(flags)) refuse([value].flat().includes(''), `--${flag} needs a value.`);
  refuse(
    flags.command && (flags.engine || flags.binary),
    '--command takes the place of --engine and --binary; give one or the other.',
  );
  refuse(
    flags.binary && engineCount > 1,
    '--binary is for one engine. Run each with --json, and join the reports with --compare.',
  );
  refuse(flags['update-expectations'] && !flags.expectations, '--update-expectations needs --expectations FILE.');
  refuse(
    flags.baseline && !flags.impl,
    '--baseline compares the bare engine with an implementation. Name one with --impl.',
  );
  refuse(flags.compare && !flags.html, '--compare needs --html FILE.');
  for (const flag of ['suite', 'filter', 'wpt-dir', 'baseline', 'expectations', 'json', 'junit', 'html'] as const) {
    refuse(flags.fuzz && flags[flag], `--${flag} is for the test suites, which --fuzz does not run. Make two runs.`);
  }
  for (const flag of ['programs', 'seed', 'max-divergences'] as const) {
    refuse(!flags.fuzz && flags[flag], `--${flag} needs --fuzz.`);
  }
  for (const flag of ['expectations', 'json', 'junit'] as const) {
    const shared = engineCount > 1 && flags[flag]?.includes('{engine}') === false;
    refuse(shared, `Each engine needs its own --${flag} file: put {engine} in the name.`);
  }
}

export function parseOptions(args: string[]): Options {
  let flags: Flags;
  try {
    flags = parseArgs({ args, options: FLAGS }).values;
  } catch (error) {
    throw new CannotRun(`${messageOf(error)}\nSee --help.`);
  }
  const onlyCompares = flags.compare && !flags.binary && !flags.impl;
  const fallback = flags.command ? ['command'] : onlyCompares ? [] : ['node'];
  const engines = choices('engine', flags.engine, Object.keys(ENGINES)) ?? fallback;
  checkCombination(flags, engines.length);
  return {
    ...flags,
    engines,
    suites: choices('suite', flags.suite, SUITES),
    scopes: choices('scope', flags.scope, SCOPES) ?? ['window', 'worker'],
    jobs: number('jobs', flags.jobs, Math.min(availableParallelism(), 8), 256),
    timeoutMs: number('timeout', flags.timeout, flags['fetch-wpt'] ? 120 : 10, 36_000, false) * 1000,
    fuzzing: {
      count: number('programs', flags.programs, 2000, 1e9),
      seed: number('seed', flags.seed, 1, 2 ** 31),
      maxDivergences: number('max-divergences', flags['max-divergences'], 20, 1000),
    },
  };
}
