// Engines with no host around them. Each runs scripts in order, and gives what they printed.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTask } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { fromRoot, missingEngine } from './hosts.mjs';

const require = createRequire(import.meta.url);
export const HERMES = fromRoot(
  `scripts/engines/node_modules/hermes-engine-cli/${process.platform === 'darwin' ? 'osx' : 'linux64'}-bin/hermes`,
);
export const noTools = missingEngine(fromRoot('test/hosts/node_modules'));

export function inHermes(scripts) {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-'));
  try {
    writeFileSync(join(folder, 'main.js'), scripts.join('\n;'));
    return execFileSync(HERMES, ['-w', join(folder, 'main.js')], { encoding: 'utf8' });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function inQuickJS(scripts) {
  const context = (await require('quickjs-emscripten').getQuickJS()).newContext();
  let output = '';
  const print = context.newFunction('print', line => void (output += context.getString(line)));
  print.consume(handle => context.setProp(context.global, 'print', handle));
  for (const script of scripts)
    context.unwrapResult(context.evalCode(script, 'script.js', { type: 'global' })).dispose();
  context.unwrapResult(context.runtime.executePendingJobs());
  context.dispose();
  return output;
}

export async function inBareV8(scripts, globals) {
  let output = '';
  runInNewContext(scripts.join('\n;'), { ...globals, print: line => (output += line) });
  await nextTask();
  return output;
}
