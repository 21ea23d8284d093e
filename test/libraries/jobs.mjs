// What the tests in runtimes and in browsers share.

import assert from 'node:assert/strict';
import { assertAllPassed, fromRoot, missingEngine } from '../hosts/hosts.mjs';

export const noLibraries = missingEngine(fromRoot('test/libraries/node_modules'));
export const SCRIPTS = ['polyfill.js', 'polyfill.replace.js'];

export const LOADINGS = [
  { title: 'bare', order: 'last' },
  ...SCRIPTS.flatMap(script => ['first', 'last'].map(order => ({ title: `${script} loaded ${order}`, script, order }))),
];

/** A test for each of the job's libraries, from the results that `run` gives. */
export function describeLibraries(job, run, moreTests) {
  describe(job.title, () => {
    let outcome;
    before(async () => (outcome = await run(job)));
    for (const name of job.libraries) {
      it(name, () => {
        assert.ok(outcome.results?.[name], outcome.failure);
        assertAllPassed(outcome.results[name]);
      });
    }
    moreTests?.(() => outcome);
  });
}
