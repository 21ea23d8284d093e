// Shows that the fuzzer bites: plants each fault of faults.mjs in a copy of lib/, and expects a divergence.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { FAULTS } from './faults.mjs';
import { buildWithFault, locate } from './faulty-build.mjs';

const USAGE = "Usage: node fuzz/scripts/plant-faults.mjs [--seed N] [--count N] [part of a fault's name ...]";
const CLI = fileURLToPath(new URL('../dist/cli.mjs', import.meta.url));
const TIME_LIMIT_MS = 30 * 60_000;

/** How many programs ran, and the kind of the divergence that ended the run if there was one. */
function runFuzzer(bundle, seed, count) {
  const args = [CLI, '--actual', bundle, `--seed=${seed}`, `--count=${count}`];
  const { stdout, stderr, error } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: TIME_LIMIT_MS });
  // A crash or a hang does not count as catching the fault.
  const summary = /^(\d+) programs, /m.exec(stdout);
  if (!summary) throw new Error(`The fuzzer did not finish; is it built ("npm run build:all")?\n${error ?? stderr}`);
  return { programs: Number(summary[1]), signature: /^=== \S+ (.*)/m.exec(stdout)?.[1] };
}

async function main(folder) {
  const { values, positionals } = parseArgs({
    options: { seed: { type: 'string', default: '1' }, count: { type: 'string', default: '50000' } },
    allowPositionals: true,
  });
  const faults = FAULTS.filter(([name]) => positionals.length === 0 || positionals.some(part => name.includes(part)));
  if (faults.length === 0) throw new Error('No fault has such a name; they are listed in fuzz/scripts/faults.mjs.');
  faults.forEach(locate);

  let caught = 0;
  let mostPrograms = 1;
  for (const fault of faults) {
    const { programs, signature } = runFuzzer(await buildWithFault(folder, fault), values.seed, values.count);
    console.log(`${signature ? 'caught at' : 'MISSED in'} ${String(programs).padStart(6)}  ${fault[0]}`);
    if (!signature) continue;
    caught++;
    mostPrograms = Math.max(mostPrograms, programs);
  }

  // The same programs must pass without a fault, or a catch could be some other difference.
  const control = runFuzzer(await buildWithFault(folder), values.seed, mostPrograms);
  if (control.signature) {
    throw new Error(
      `lib/ diverges with no fault planted (${control.signature}). See "npm run fuzz -- --seed ${values.seed}".`,
    );
  }
  console.log(`${caught} of ${faults.length} faults caught; without one, the same ${mostPrograms} programs agree`);
  return caught === faults.length ? 0 : 1;
}

const folder = mkdtempSync(join(tmpdir(), 'millrace-faults-'));
try {
  process.exitCode = await main(folder);
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exitCode = 2;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
