// What the installers ask of the system.

import { spawnSync } from 'node:child_process';

/** The machine lacks a tool or a right, so an engine is skipped. A download that fails is an ordinary error. */
export class Unavailable extends Error {}

export const quote = text => `'${text.replaceAll("'", `'\\''`)}'`;

export function requireTool(tool, remedy) {
  if (spawnSync('sh', ['-c', 'command -v "$0"', tool]).status !== 0) throw new Unavailable(`needs ${tool}: ${remedy}`);
}

/** Gives what the command printed, which is shown only if it fails. */
export function run(command, ...args) {
  const { status, error, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 26 });
  if (status === 0) return stdout;
  throw new Error(`${[command, ...args].join(' ')} failed:\n${error ?? (stdout + stderr).slice(-2000)}`);
}
