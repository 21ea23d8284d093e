import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** How long a test that starts a process may take on a loaded machine. */
export const PROCESS_TIMEOUT = 60_000;

/** The flags that give this Node `ArrayBuffer.prototype.transfer`. */
export const WITH_TRANSFER = ArrayBuffer.prototype.transfer ? [] : ['--harmony-rab-gsab-transfer'];

/**
 * Runs the async function `scenario` in a new Node, for tests that change the host before or after millrace loads.
 * It is sent as text, so of the variables around it only `assert` is there. Resolves with its result, through JSON.
 */
export async function inFreshProcess(scenario, { argument, flags = [] } = {}) {
  const script = `
    import assert from 'node:assert/strict';
    const result = await (${scenario})(${JSON.stringify(argument)});
    process.stdout.write(JSON.stringify({ result }));`;
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, '--input-type=module', '--eval', script], {
    cwd: import.meta.dirname,
    timeout: PROCESS_TIMEOUT,
  });
  return JSON.parse(stdout).result;
}
