import { resolve } from 'node:path';
import which from 'which';
import { runProcess } from './processes.js';

/** The first of these names or paths that can be run. Names are sought in ./node_modules/.bin after PATH. */
export function findExecutable(...candidates: string[]): string | undefined {
  for (const candidate of candidates) {
    const found =
      which.sync(candidate, { nothrow: true }) ??
      which.sync(candidate, { nothrow: true, path: resolve('node_modules/.bin') });
    if (found) return resolve(found);
  }
  return undefined;
}

export async function versionOf(executable: string, env?: NodeJS.ProcessEnv): Promise<string> {
  const { output } = await runProcess(executable, ['--version'], { timeoutMs: 60_000, env });
  return /(?:^|[\sv])(\d+(?:[.-]\d+)+)(?:[a-z+-]\S*)?(?:\s|$)/.exec(output)?.[1] ?? '';
}
