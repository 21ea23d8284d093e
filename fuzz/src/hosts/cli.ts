import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { type BrowserName, BROWSERS } from 'millrace-conformance/browsers';
import { inRepository, randomSeed, readProgram, report, runCommand, typedPath } from '../node/command';
import type { Engine } from './connections';
import { fuzzHost } from './fuzz';
import { checkHostProgram } from './program';

const USAGE = `Usage: npm run fuzz:hosts -- [options]

  --script FILE        the script under test, or "none" for the bare host (default dist/polyfill.replace.js)
  --host HOST          ${BROWSERS.join(', ')}, workerd, or the path of a Node binary (default: Node 26, from "npm run engines")
  --binary FILE        another executable for that browser, or for workerd
  --count N            programs to run (default 5000)
  --seed N             repeat an earlier run (default: random)
  --max-divergences N  stop after this many kinds (default 10)
  --ignore-codes       do not compare the "code" of Node's errors
  --without PATTERN    leave out steps whose labels match, such as "Proxy|transfer-pair"
  --save DIRECTORY     also write each divergence there, as a script and as a program in JSON
  --replay FILE        run one program saved as JSON, instead of generating any

Exits with 0 if the script changes nothing, 1 if it does, and 2 if the fuzzer could not run.`;

const installed = (name: string): string => inRepository(`scripts/engines/node_modules/.bin/${name}`);

function existing(file: string, remedy: string): string {
  if (!existsSync(typedPath(file))) throw new Error(`${file} does not exist; ${remedy}`);
  return typedPath(file);
}

function engineNamed(host: string, binary?: string): Engine {
  if (BROWSERS.includes(host as BrowserName)) {
    return { kind: 'browser', name: host as BrowserName, binary: binary && existing(binary, 'check the path') };
  }
  const remedy = `give ${BROWSERS.join(', ')}, workerd or a Node binary, or run "npm run engines"`;
  if (host === 'workerd') return { kind: host, binary: existing(binary ?? installed(host), remedy) };
  if (binary) throw new TypeError('--binary is for a browser or workerd; give the path of a Node binary as --host');
  return { kind: 'node', binary: existing(host, remedy) };
}

function wholeNumber(name: string, text: string, least = -Infinity): number {
  if (/^-?\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new RangeError(`--${name} must be a whole number${least > 0 ? `, ${least} or more` : ''}`);
}

async function main(): Promise<number> {
  const { values } = parseArgs({
    options: {
      script: { type: 'string', default: inRepository('dist/polyfill.replace.js') },
      host: { type: 'string', default: installed('node') },
      binary: { type: 'string' },
      count: { type: 'string', default: '5000' },
      seed: { type: 'string', default: randomSeed() },
      'max-divergences': { type: 'string', default: '10' },
      'ignore-codes': { type: 'boolean', default: false },
      without: { type: 'string' },
      save: { type: 'string' },
      replay: { type: 'string' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  const saved = values.replay === undefined ? undefined : readProgram(values.replay, checkHostProgram);
  console.log(saved ? values.replay : `Seed ${values.seed}`);
  let found = 0;
  const { programsRun, kinds, setAside } = await fuzzHost({
    engine: engineNamed(values.host, values.binary),
    script: values.script === 'none' ? undefined : existing(values.script, 'check the path, or run "npm run build"'),
    count: wholeNumber('count', values.count, 1),
    seed: wholeNumber('seed', values.seed),
    maxDivergences: wholeNumber('max-divergences', values['max-divergences'], 1),
    ignoreCodes: values['ignore-codes'],
    without: values.without === undefined ? undefined : RegExp(values.without),
    saved,
    onDivergence: ({ kind, ...divergence }) =>
      report({ signature: kind, ...divergence }, `host-${saved ? 'replayed' : values.seed}-${++found}`, values.save),
  });
  for (const [kind, count] of kinds) console.log(`${String(count).padStart(6)} × ${kind}`);
  const excuses = [...setAside].map(([excuse, count]) => `${count} ${excuse}`).join(', ') || 'none';
  console.log(`${programsRun} programs, ${found} distinct divergences; set aside: ${excuses}`);
  return found === 0 ? 0 : 1;
}

await runCommand('fuzz:hosts', main);
