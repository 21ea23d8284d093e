// What the tests in runtimes and in browsers share.

import assert from 'node:assert/strict';
import { fromRoot, missingEngine } from '../hosts/hosts.mjs';
import { assertOutcomes, expectationsFor } from '../realms/outcomes.mjs';
import { EXPECTED_FAILURES } from './expected-failures.mjs';

export const noLibraries = missingEngine(fromRoot('test/libraries/node_modules'));
export const SCRIPTS = ['polyfill.js', 'polyfill.replace.js'];

export const LOADINGS = [
  { title: 'bare', order: 'last' },
  ...SCRIPTS.flatMap(script => ['first', 'last'].map(order => ({ title: `${script} loaded ${order}`, script, order }))),
];

/** A test for each of the job's libraries, from the results that `run` gives. */
export function describeLibraries(job, run, moreTests) {
  describe(job.title, () => {
    const failingIn = library => expectationsFor(`${job.host}: ${library}, ${job.title}`, EXPECTED_FAILURES).failing;
    const failing = Object.fromEntries(job.libraries.map(name => [name, failingIn(name)]));
    let outcome;
    before(async () => (outcome = await run({ ...job, failing })));
    for (const name of job.libraries) {
      it(name, () => {
        assert.ok(outcome.results?.[name], outcome.failure);
        assertOutcomes(outcome.results[name], failing[name]);
      });
    }
    moreTests?.(() => outcome);
  });
}
