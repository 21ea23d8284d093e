// npm run test:engines -- [--write] [--only VARIANT] [ENGINE ...]
// Runs upstream's tests and the behaviour cases on every real engine, bare and after each script. docs/support.md says more.

import { parseArgs } from 'node:util';
import { chooseEngines } from '../../scripts/engines/catalog.mjs';
import { ENGINES } from '../../scripts/engines/engines.mjs';
import { formatFindings } from '../../wpt/dist/report/terminal.js';
import { isFlawedIn, isUncounted, judge, scoresOf } from './judge.mjs';
import { findUpstream, openTester, VARIANTS } from './suites.mjs';
import { readRecord, scoresToReach, writeSupport } from './support.mjs';

/** How long a file may be silent: at first, and when it is run again or for the record. */
const [BRIEF_MS, PATIENT_MS] = [4000, 10_000];

function parseCommandLine() {
  const options = { write: { type: 'boolean' }, only: { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const { write, only } = values;
  const all = Object.keys(VARIANTS);
  if (only && !all.includes(only)) throw new Error(`--only takes one of ${all.join(', ')}.`);
  if (only && write) throw new Error('--write records every variant, so it cannot go with --only.');
  const variants = all.filter(variant => !only || variant === 'bare' || variant === only);
  // Only the table needs all of the bare run.
  const complete = variants.filter(variant => write || variant !== 'bare');
  return {
    write,
    variants,
    complete,
    named: positionals.length > 0 && [...new Set(chooseEngines(positionals, ENGINES))],
  };
}

async function inLanes(count, items, work) {
  const queue = items.values();
  const drain = async () => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: count }, drain));
}

function describeScores(scores, variants) {
  const counts = byVariant => variants.map(variant => byVariant[variant]?.passed ?? '-').join('/');
  return Object.entries(scores)
    .map(([suite, byVariant]) => `${suite} ${counts(byVariant)}`)
    .join(', ');
}

/** Gives each variant's files, and a sentence for each variant that could not be run. */
async function runVariants({ isBrowser }, { run }, { write, variants }) {
  const [results, faults] = [{}, []];
  async function runVariant(variant, isChosen) {
    try {
      const files = await run(variant, write ? PATIENT_MS : BRIEF_MS, isChosen);
      (results[variant] ??= []).push(...files);
    } catch (error) {
      faults.push(`It could not run with ${variant}: ${error.message.slice(0, 1000)}`);
    }
  }
  // Much of a run is spent waiting for timers, which other runs can use. Each lane of a browser is a copy of it.
  const atFirst = variant => (variant === 'bare' && !write ? isUncounted : undefined);
  await inLanes(isBrowser ? 2 : variants.length, variants, variant => runVariant(variant, atFirst(variant)));
  if (!write) await runVariant('bare', isFlawedIn(results));
  const inOrder = variants.filter(variant => results[variant]).map(variant => [variant, results[variant]]);
  return { results: Object.fromEntries(inOrder), faults };
}

async function testEngine(engine, upstream, settings) {
  const start = Date.now();
  const tester = await openTester(engine, upstream);
  const { version } = tester;
  const { results, faults } = await runVariants(engine, tester, settings);
  const recorded = settings.write ? {} : scoresToReach(readRecord()[engine.name], version);
  const runAgain = (variant, ids) => tester.run(variant, PATIENT_MS, id => ids.includes(id));
  const verdict = await judge(engine.name, results, recorded, runAgain).finally(tester.close);
  const format = ({ title, findings }) => formatFindings(title, findings);
  faults.push(...verdict.faults.map(format));
  const scores = scoresOf(results);
  const seconds = Math.round((Date.now() - start) / 1000);
  const heading = `${faults.length > 0 ? 'FAILED' : 'ok'} ${engine.name} (${version}, ${seconds} s)`;
  const lines = [`${heading}: ${describeScores(scores, settings.complete)}`, ...faults, ...verdict.notes.map(format)];
  console.log(lines.join('\n'));
  return { failed: faults.length > 0, version, scores };
}

async function main() {
  const settings = parseCommandLine();
  const chosen = settings.named || ENGINES;
  const { files, gaps } = findUpstream();
  const absent = chosen.filter(engine => engine.missing).map(engine => engine.missing);
  const skipped = [...absent, ...gaps.map(gap => `upstream WPT (${gap}): run "npm run wpt:fetch"`)];
  if (settings.named && absent.length > 0) throw new Error(absent.join('\n'));
  if (settings.write && gaps.length > 0) throw new Error(`--write needs all of WPT.\n${skipped.join('\n')}`);

  console.log(`Subtests passed: ${settings.complete.join('/')}`);
  const measured = {};
  const failed = [];
  let written = Promise.resolve();
  await inLanes(
    2,
    chosen.filter(engine => !engine.missing),
    async engine => {
      const { failed: hasFailed, ...outcome } = await testEngine(engine, files, settings);
      measured[engine.name] = outcome;
      if (hasFailed) failed.push(engine.name);
      // One at a time, and at once, so that an interrupted run keeps what it has measured.
      if (settings.write) await (written = written.then(() => writeSupport(measured)));
    },
  );
  if (skipped.length > 0) console.log(`\nSKIPPED, and so NOT TESTED:\n  ${skipped.join('\n  ')}`);
  console.log(
    `\n${Object.keys(measured).length - failed.length} engines passed, ${failed.length} failed ${failed.join(' ')}`.trimEnd(),
  );
  return failed.length > 0 ? 1 : 0;
}

// Nothing here uses TLS, and Node reads these certificates at each of some thousands of starts.
delete process.env.NODE_EXTRA_CA_CERTS;
const exitCode = await main().catch(error => (console.error(error.message), 2));
// After an error, other engines may still be running.
process.stdout.write('', () => process.exit(exitCode));
