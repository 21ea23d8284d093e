import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';

/** The id of a process group that we started, or the path of a temporary folder that we made. */
export type Resource = number | string;

export function dispose(resource: Resource): void {
  try {
    if (typeof resource === 'string') rmSync(resource, { recursive: true, force: true, maxRetries: 5 });
    else if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(resource), '/t', '/f']);
    else process.kill(-resource, 'SIGKILL');
  } catch {
    // Already gone.
  }
}
