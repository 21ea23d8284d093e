// Node, Bun and Deno: a process for each file, running hosts/runtime.js.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { versionOf } from '../system/executables.js';
import { startProcess } from '../system/processes.js';
import type { Engine } from './engine.js';
import { locateEngine, oneShotSession } from './process.js';

const FLAGS = {
  node: ['--expose-gc'],
  bun: ['--expose-gc', '--no-install'],
  deno: [
    'run',
    '--quiet',
    '--no-config',
    '--no-lock',
    '--allow-read',
    '--allow-env',
    '--allow-net=127.0.0.1',
    '--v8-flags=--expose-gc',
  ],
};
const QUIET = { NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', BUN_ENABLE_CRASH_REPORTING: '0' };
const HOST = fileURLToPath(new URL('../hosts/runtime.js', import.meta.url));

export async function runtimeEngine(name: keyof typeof FLAGS, binary?: string): Promise<Engine> {
  const executable = locateEngine(name, binary ?? (name === 'node' ? process.execPath : undefined));
  const env = { ...process.env, ...QUIET };
  return {
    name,
    version: await versionOf(executable, env),
    importsModules: true,
    // The grace lets a coverage tool write its files on exit.
    open: async () =>
      oneShotSession((job, folder) => {
        const file = join(folder, 'job.json');
        writeFileSync(file, JSON.stringify(job));
        return startProcess(executable, [...FLAGS[name], HOST, file], { env });
      }, 5000),
  };
}
