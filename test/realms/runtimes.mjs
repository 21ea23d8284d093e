// Realms outside a browser. Opening one gives `{ run(job), close() }`.

import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromRoot, missingEngine, startServer } from '../hosts/hosts.mjs';
import { jobExpression } from './job.mjs';

const engine = name => fromRoot(`scripts/engines/node_modules/.bin/${name}`);

/** Runs a program in a new folder that holds `files`. Resolves with the JSON that it prints after `REPORT `. */
export async function reportOf(executable, args, files) {
  const cwd = mkdtempSync(join(tmpdir(), 'millrace-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    const options = { cwd, env: { ...process.env, PWD: cwd }, timeout: 200_000, maxBuffer: 2 ** 26 };
    const output = await new Promise(resolve =>
      execFile(executable, args, options, (error, stdout, stderr) => resolve(`${stdout}\n${error ?? stderr}`)),
    );
    const report = /^REPORT (.*)$/m.exec(output);
    if (!report) throw new Error(`The program made no report:\n${output.slice(-3000)}`);
    return JSON.parse(report[1]);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** `runText` is given a job's expression, and `{ origin }` of the server. */
export function runtimeRealm(title, missing, runText) {
  async function open() {
    const { origin, close } = await startServer();
    return { run: job => runText(jobExpression({ ...job, origin, root: fromRoot('') }), { origin }), close };
  }
  return { title, missing, open };
}

/** The end of a Node program, given a promise of the outcomes. */
export const reportFromNode = outcomes =>
  `${outcomes}.then(outcomes => process.stdout.write('\\nREPORT ' + JSON.stringify(outcomes) + '\\n', () => process.exit()))`;

function node(title, executable) {
  return runtimeRealm(title, missingEngine(executable), expression =>
    reportOf(executable, ['--expose-gc', 'job.cjs'], { 'job.cjs': reportFromNode(`${expression}()`) }),
  );
}

export const THIS_NODE = node(`Node ${parseInt(process.versions.node)}`, process.execPath);
export const NODE_26 = node('Node 26', engine('node'));
export const NODES = THIS_NODE.title === NODE_26.title ? [THIS_NODE] : [THIS_NODE, NODE_26];

const workerdConfig = flags => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (services = [
    (name = "internet", network = (allow = ["127.0.0.1/32"])),
    (name = "main", worker = (
      compatibilityDate = "2025-10-01",
      compatibilityFlags = ${JSON.stringify(flags)},
      modules = [(name = "main.js", esModule = embed "main.js")],
    )),
  ]);`;

export function workerd(...flags) {
  return runtimeRealm(['workerd', ...flags].join(' with '), missingEngine(engine('workerd')), expression =>
    reportOf(engine('workerd'), ['test', 'config.capnp'], {
      'config.capnp': workerdConfig(flags),
      'main.js': `const run = ${expression};
        export default { test: async () => console.log('REPORT ' + JSON.stringify(await run())) };`,
    }),
  );
}
