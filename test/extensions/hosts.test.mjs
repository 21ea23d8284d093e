import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { describeUnless, fromRoot, missingEngine } from '../hosts/hosts.mjs';
import { EXPECTED } from './hosts/checks.mjs';
import { EXPECTED_OF_OPERATORS } from './hosts/operators.mjs';

const engine = name => fromRoot(`scripts/engines/node_modules/.bin/${name}`);

async function printedBy(executable, args, cwd = process.cwd()) {
  const env = { ...process.env, PWD: cwd, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  return JSON.parse((await promisify(execFile)(executable, args, { cwd, env, timeout: 100_000 })).stdout);
}

const RUNTIMES = {
  'this Node': [process.execPath],
  'Node 26': [engine('node')],
  Bun: [engine('bun'), '--no-install'],
  Deno: [engine('deno'), 'run', '--no-config', '--no-lock', '--allow-read'],
};

for (const [name, [executable, ...flags]] of Object.entries(RUNTIMES)) {
  describeUnless(missingEngine(executable), `the extensions in ${name}`, function () {
    this.timeout(120_000);
    for (const setUp of ['as it comes', 'without setImmediate', 'after the replace script']) {
      it(`let timers run, keep priorities, work on its streams and let it exit, ${setUp}`, async () => {
        const script = fromRoot('test/extensions/hosts/runtime.mjs');
        const { checks, operators } = await printedBy(executable, [...flags, script, setUp]);
        assert.deepEqual([checks, operators], [EXPECTED, EXPECTED_OF_OPERATORS]);
      });
    }
  });
}

const workerdConfig = (date, flags) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (services = [
    (name = "internet", network = (allow = [])),
    (name = "main", worker = (
      compatibilityDate = "${date}",
      compatibilityFlags = ${JSON.stringify(flags)},
      modules = [(name = "main.js", esModule = embed "main.js")],
      bindings = [(name = "self", service = "main")],
    )),
  ]);`;

async function runWorker(date, flags) {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-'));
  try {
    const entryPoints = [fromRoot('test/extensions/hosts/worker.mjs')];
    await build({ entryPoints, bundle: true, format: 'esm', outfile: join(folder, 'main.js') });
    writeFileSync(join(folder, 'config.capnp'), workerdConfig(date, flags));
    return await printedBy(engine('workerd'), ['test', 'config.capnp'], folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describeUnless(missingEngine(engine('workerd')), 'the extensions in workerd', function () {
  this.timeout(120_000);
  // Before 2024-10-14, a promise's reactions run in whichever request resolved it.
  for (const [date, ...flags] of [['2024-01-01'], ['2025-10-01'], ['2025-10-01', 'nodejs_compat']]) {
    it(`serve overlapping requests, each from its own timers, as of ${[date, ...flags].join(' with ')}`, async () => {
      const { answers, checks, operators } = await runWorker(date, flags);
      assert.deepEqual([checks, operators], [EXPECTED, EXPECTED_OF_OPERATORS]);
      const all = ['abandoned', 'own', 'own', 'own', 'own'];
      assert.deepEqual(answers, { sliced: all, idle: all, urgent: all, usual: all, background: all });
    });
  }
});
