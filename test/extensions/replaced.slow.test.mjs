// The replace script cannot be unloaded, so the suites that use the global classes run again in a process that has it.

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describeUnless, fromRoot, missingEngine } from '../hosts/hosts.mjs';

const SUITES = [
  ...['broadcast', 'buffered-writer', 'generator', 'operators', 'pipe', 'properties', 'schedule', 'signal'],
  ...['sources', 'timing', 'tools'],
];
const NODES = { 'this Node': process.execPath, 'Node 26': fromRoot('scripts/engines/node_modules/.bin/node') };

for (const [name, executable] of Object.entries(NODES)) {
  describeUnless(missingEngine(executable), `the extensions after the replace script, in ${name}`, () => {
    it('pass the tests of native streams', async () => {
      const flags = ['--expose-gc', '--import', 'millrace/polyfill/replace'];
      const args = [...flags, 'scripts/test.mjs', ...SUITES.map(suite => `test/extensions/${suite}.test.mjs`)];
      const { stdout } = await promisify(execFile)(executable, args, { cwd: fromRoot('') }).catch(error => error);
      assert.match(stdout.slice(stdout.lastIndexOf(' passing')), /\b[1-9]\d* passed, 0 failed/);
    }).timeout(600_000);
  });
}
