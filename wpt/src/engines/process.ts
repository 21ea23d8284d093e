// What the adapters that start a process have in common.
import { CannotRun } from '../errors.js';
import type { Monitor } from '../monitor.js';
import type { Job } from '../protocol.js';
import { findExecutable } from '../system/executables.js';
import { temporaryFolder, type OwnedProcess } from '../system/processes.js';
import type { Session } from './engine.js';

export function locateEngine(name: string, binary: string | undefined): string {
  const found = findExecutable(binary ?? name);
  if (found) return found;
  if (binary) throw new CannotRun(`--binary ${binary} is not a file that can be run. Give the path of ${name}.`);
  throw new CannotRun(`${name} was not found. Install it (npm install ${name}) or give its path with --binary.`);
}

export function follow({ child, ended }: OwnedProcess, monitor: () => Monitor | undefined): void {
  for (const pipe of ['stdout', 'stderr'] as const) {
    child[pipe].setEncoding('utf8').on('data', text => monitor()?.output(text, pipe));
  }
  void ended.then(({ description }) => monitor()?.ended(`The engine ${description}`));
}

/** A session that starts a process for its one job. `graceMs` is how long that may take to exit once finished. */
export function oneShotSession(launch: (job: Job, folder: string) => OwnedProcess, graceMs = 0): Session {
  const folder = temporaryFolder();
  let running: OwnedProcess | undefined;
  return {
    reusable: false,
    start(job, monitor) {
      running = launch(job, folder.path);
      running.child.stdin.end();
      follow(running, () => monitor);
    },
    async close(completed) {
      await running?.stop(completed ? graceMs : 0);
      folder.remove();
    },
  };
}
