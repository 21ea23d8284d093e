import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import type { Mode } from '../check';
import { fuzz, type FuzzOptions, replay } from '../fuzz';
import { checkProgram, type Implementation } from '../program';
import { inRepository, randomSeed, readProgram, report, runCommand, typedPath } from './command';
import { nodeHost } from './host';

const USAGE = `Usage: npm run fuzz -- [options]

  --count N            programs to run (default 100000)
  --seed N             repeat an earlier run (default: random)
  --actual FILE        the module under test, or "native" for the engine's streams (default dist/ponyfill.mjs)
  --expected FILE      the oracle, or "native" (default reference-impl/dist/reference.mjs)
  --mode MODE          strict: down to the microtask (default); standard: only what every engine must do
  --max-divergences N  stop after this many distinct ones (default 1)
  --save DIRECTORY     also write each divergence there, as a script and as a program in JSON
  --replay FILE        run one program saved as JSON, instead of generating any

Exits with 0 if the two agree, 1 if they do not, and 2 if it could not run.`;

function moduleUrl(file: string): string | undefined {
  if (file === 'native') return undefined;
  if (!existsSync(typedPath(file))) throw new Error(`${file} does not exist; check the path, or run "npm run build"`);
  return pathToFileURL(typedPath(file)).href;
}

async function load(url: string | undefined): Promise<Implementation> {
  if (url === undefined) return globalThis;
  const namespace = await import(url);
  return 'ReadableStream' in namespace ? namespace : namespace.default;
}

async function main(): Promise<number> {
  const { values } = parseArgs({
    options: {
      count: { type: 'string', default: '100000' },
      seed: { type: 'string', default: randomSeed() },
      actual: { type: 'string', default: inRepository('dist/ponyfill.mjs') },
      expected: { type: 'string', default: inRepository('reference-impl/dist/reference.mjs') },
      mode: { type: 'string', default: 'strict' },
      'max-divergences': { type: 'string', default: '1' },
      save: { type: 'string' },
      replay: { type: 'string' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  const importFrom = moduleUrl(values.actual);
  const [expected, actual] = [await load(moduleUrl(values.expected)), await load(importFrom)];
  // Programs make errors by the million, and nothing reads their stacks.
  Error.stackTraceLimit = 0;
  const saved = values.replay === undefined ? undefined : readProgram(values.replay, checkProgram);
  console.log(`${saved ? values.replay : `Seed ${values.seed}`}, ${values.mode} mode`);
  let found = 0;
  const options: FuzzOptions = {
    expected,
    actual,
    importFrom,
    host: nodeHost,
    mode: values.mode as Mode,
    count: Number(values.count),
    seed: Number(values.seed),
    maxDivergences: Number(values['max-divergences']),
    onProgram(_, programsRun) {
      if (process.stderr.isTTY && programsRun % 1000 === 0) process.stderr.write(`${programsRun} programs\r`);
    },
    onDivergence: divergence =>
      report(divergence, `divergence-${saved ? 'replayed' : values.seed}-${++found}`, values.save),
  };
  const result = await (saved ? replay(saved, options) : fuzz(options));
  if (result.missingFeatures.length > 0) console.log(`Missing, so left out: ${result.missingFeatures.join(', ')}`);
  console.log(`${result.programsRun} programs, ${result.inconclusive} inconclusive, ${found} distinct divergences`);
  return found === 0 ? 0 : 1;
}

await runCommand('fuzz', main);
