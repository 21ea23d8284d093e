// Child processes and temporary folders that never outlive this process, however it ends.
import { spawn, type ChildProcessWithoutNullStreams, type SpawnOptionsWithoutStdio } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { dispose, type Resource } from './dispose.js';

const owned = new Set<Resource>();
let toReaper: Socket | undefined;

function startReaper(): Socket {
  const script = fileURLToPath(new URL('reaper.js', import.meta.url));
  const reaper = spawn(process.execPath, [script], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  reaper.unref();
  process.on('exit', () => [...owned].reverse().forEach(release));
  return (reaper.stdin as Socket).on('error', () => {}).unref();
}

function own(resource: Resource): void {
  owned.add(resource);
  (toReaper ??= startReaper()).write(JSON.stringify([true, resource]) + '\n');
}

function release(resource: Resource): void {
  if (!owned.delete(resource)) return;
  dispose(resource);
  toReaper?.write(JSON.stringify([false, resource]) + '\n');
}

export function temporaryFolder(): { path: string; remove(): void } {
  const path = mkdtempSync(join(tmpdir(), 'millrace-'));
  own(path);
  return { path, remove: () => release(path) };
}

export interface Ending {
  code: number | null;
  /** Such as "exited with code 3". */
  description: string;
}

export interface OwnedProcess {
  child: ChildProcessWithoutNullStreams;
  /** Resolves when the process has ended and its output has been read. */
  ended: Promise<Ending>;
  /** Ends the process and all it started, after giving it `graceMs` to end by itself. */
  stop(graceMs?: number): Promise<void>;
}

export function startProcess(command: string, args: string[], options: SpawnOptionsWithoutStdio = {}): OwnedProcess {
  const child = spawn(command, args, { ...options, detached: process.platform !== 'win32' });
  const { pid } = child;
  if (pid) own(pid);
  child.stdin.on('error', () => {});
  const ended = new Promise<Ending>(resolve => {
    child.on('error', error => resolve({ code: null, description: `could not start (${error.message})` }));
    child.on('exit', () => {
      release(pid!);
      // A descendant that left the process group could hold the pipes open for ever.
      setTimeout(() => setImmediate(() => [child.stdout, child.stderr].forEach(pipe => pipe.destroy())), 2000).unref();
    });
    child.on('close', (code, signal) => {
      resolve({ code, description: signal ? `was ended by ${signal}` : `exited with code ${code}` });
    });
  });
  return {
    child,
    ended,
    async stop(graceMs = 0) {
      if (graceMs > 0) await Promise.race([ended, sleep(graceMs, null, { ref: false })]);
      if (pid) release(pid);
      await ended;
    },
  };
}

/** Runs a short command to its end, or until `timeoutMs`. `output` is the end of stdout and stderr together. */
export async function runProcess(
  command: string,
  args: string[],
  { timeoutMs, ...options }: SpawnOptionsWithoutStdio & { timeoutMs: number },
): Promise<Ending & { output: string; timedOut: boolean }> {
  const { child, ended, stop } = startProcess(command, args, options);
  let output = '';
  let timedOut = false;
  child.stdin.end();
  for (const pipe of [child.stdout, child.stderr]) {
    pipe.setEncoding('utf8').on('data', text => (output = (output + text).slice(-4000)));
  }
  const timer = setTimeout(() => {
    timedOut = true;
    void stop();
  }, timeoutMs);
  const ending = await ended;
  clearTimeout(timer);
  return { ...ending, output: output.trim(), timedOut };
}
