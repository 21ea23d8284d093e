// The runtimes and implementations that the benchmarks compare.

import { execFile } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const root = fileURLToPath(new URL('..', import.meta.url));
const engine = name => `${root}scripts/engines/node_modules/.bin/${name}`;

export const commandLineRuntimes = {
  node: { command: process.execPath, flags: [] },
  node24: { command: `${root}scripts/engines/node_modules/node24/bin/node`, flags: [] },
  node26: { command: engine('node'), flags: [] },
  bun: { command: engine('bun'), flags: ['--no-install'] },
  deno: {
    command: engine('deno'),
    flags: [
      'run',
      '--no-config',
      '--node-modules-dir=manual',
      '--allow-read',
      '--allow-env',
      '--allow-net=127.0.0.1',
      // The AI SDK reads it as it loads.
      '--allow-sys=hostname',
    ],
  },
};

/** In the order in which they are reported. `node` is the one that runs the benchmark. */
export const RUNTIMES = ['node', 'node24', 'node26', 'chromium', 'firefox', 'bun', 'deno'];

export const quietEnvironment = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };

/** Each implementation's module, from the project's root; none for a runtime's own classes. */
export const modules = {
  millrace: 'dist/ponyfill.mjs',
  'web-streams-polyfill': 'node_modules/web-streams-polyfill/dist/ponyfill.mjs',
  'built-in': undefined,
};

export function missingRuntime(name) {
  const isThere = existsSync(commandLineRuntimes[name].command);
  return isThere ? undefined : `${name} is not installed; run "npm run engines".`;
}

export async function runtimeLabel(name) {
  const { stdout } = await promisify(execFile)(commandLineRuntimes[name].command, ['--version']);
  const product = name.replace(/\d+$/, '');
  return `${product[0].toUpperCase()}${product.slice(1)} ${stdout.match(/\d+\.\d+/)[0]}`;
}

/** Runs a script in a process of its own, passing `input` as JSON, and returns the JSON it prints. */
export async function runScript(name, script, input, { flags = [], timeout = 60_000 } = {}) {
  const runtime = commandLineRuntimes[name];
  const args = [...runtime.flags, ...flags, fileURLToPath(script), JSON.stringify(input)];
  const { stdout } = await promisify(execFile)(runtime.command, args, { timeout, env: quietEnvironment });
  return JSON.parse(stdout);
}

/** experimental-fast-webstreams is built on Node's own streams. */
export const runsOn = (contender, runtime) => contender !== 'fast-webstreams' || runtime.startsWith('node');

/** The files that `--compare` names. A folder stands for the file in it called `inFolder`. */
export function comparedBuilds(paths = [], inFolder) {
  return [...new Set(paths)].map(name => {
    const file = statSync(name, { throwIfNoEntry: false })?.isDirectory() ? resolve(name, inFolder) : resolve(name);
    if (!existsSync(file))
      throw new Error(`--compare needs a built dist folder or a file, but ${file} does not exist.`);
    return { name, file };
  });
}
