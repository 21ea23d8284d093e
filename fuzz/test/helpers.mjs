import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { nodeHost } from 'millrace-fuzz/node';
import * as reference from 'millrace-reference-impl';

export const fromRoot = path => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const FAULTY = new URL('faulty-streams.mjs', import.meta.url);

export const against = (actual, mode = 'strict') => ({ expected: reference, actual, host: nodeHost, mode });

export function runNode(args, cwd) {
  // npm sets INIT_CWD, and the command resolves paths against it.
  return spawnSync(process.execPath, args, { cwd, encoding: 'utf8', env: { ...process.env, INIT_CWD: cwd } });
}

/** Call inside describe(). Its tests then share an empty folder at `path`, outside the repository. */
export function scratchFolder() {
  const folder = {};
  before(() => (folder.path = mkdtempSync(join(tmpdir(), 'millrace-fuzz-'))));
  after(() => rmSync(folder.path, { recursive: true, force: true }));
  return folder;
}
