// One scenario of everyday use, with each way of loading millrace, beside each shim and in each sandbox.
// --grep chooses among the tests, and the variable CASE among the cases of the scenario.

import { browserRealm } from '../realms/browsers.mjs';
import { describeRealm } from '../realms/describe.mjs';
import { NODES, workerd } from '../realms/runtimes.mjs';
import { SUBJECTS } from '../realms/subjects.mjs';
import { EXPECTED_FAILURES } from './expected-failures.mjs';
import { EDGE, contentScript, installed, jest, noShims } from './realms.mjs';

const EVERYWHERE = ['core-js', 'bluebird', 'promise-subclass', 'expo-clone', 'json-clone', 'frozen'];
const IN_NODE = ['zone-node', 'v8-clone', 'happy-dom', ...EVERYWHERE];
const IN_BROWSERS = ['zone', ...EVERYWHERE];

function jobsBeside(shims) {
  const jobs = {};
  const add = (title, modules) => (jobs[title] = { modules, suite: 'test/shims/guest/scenario.mjs' });
  for (const [subject, ours] of Object.entries(SUBJECTS)) {
    add(`${subject} alone`, [ours]);
    for (const shim of shims) {
      const theirs = `test/shims/guest/shims/${shim}.mjs`;
      add(`${subject} after ${shim}`, [theirs, ours]);
      // happy-dom overwrites the classes, whoever's they are.
      if (shim === 'happy-dom') add(`${subject} before and after ${shim}`, [ours, theirs, ours]);
      else add(`${subject} before ${shim}`, [ours, theirs]);
    }
  }
  return jobs;
}

for (const [realm, shims = []] of [
  ...NODES.map(node => [node, IN_NODE]),
  // Forced, core-js breaks the built-in streams of Node and WebKit by itself.
  [browserRealm('chromium'), [...IN_BROWSERS, 'core-js-forced', 'imitated-electron']],
  [browserRealm('firefox'), [...IN_BROWSERS, 'core-js-forced']],
  [browserRealm('webkit'), IN_BROWSERS],
  [contentScript(2)],
  [contentScript(3)],
  [EDGE],
  [workerd()],
  [workerd('nodejs_compat')],
  [jest('node', 'node')],
  [jest('happy-dom', installed('@happy-dom/jest-environment'))],
]) {
  describeRealm('Shims', { ...realm, missing: noShims ?? realm.missing }, jobsBeside(shims), EXPECTED_FAILURES);
}
