import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { NODE_24, describeUnless, fromRoot, missingEngine } from '../hosts/hosts.mjs';

const NODES = {
  'this Node': process.execPath,
  'Node 24': NODE_24,
  'Node 26': fromRoot('scripts/engines/node_modules/.bin/node'),
};
const SET_UPS = {
  "millrace's streams": ['millrace'],
  'native streams': ['native'],
  "the replace script's streams": ['replaced'],
  'a host that offers no AsyncResource': ['millrace', 'without scopes'],
};

for (const [name, executable] of Object.entries(NODES)) {
  describeUnless(missingEngine(executable), `async contexts in ${name}`, function () {
    this.timeout(120_000);
    for (const [title, args] of Object.entries(SET_UPS)) {
      it(`never pass from one stream to another, with ${title}`, async () => {
        const script = fromRoot('test/extensions/context-script.mjs');
        const { stdout } = await promisify(execFile)(executable, [script, ...args], { timeout: 100_000 });
        const failures = Object.entries(JSON.parse(stdout)).filter(([, { looks, wrong }]) => !looks || wrong.length);
        assert.deepEqual(Object.fromEntries(failures), {});
      });
    }
  });
}
