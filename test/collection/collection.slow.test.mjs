// Streams are collected once they are let go of, and no sooner.
// --grep chooses among the tests, and the variable CASE among their cases.

import { browserRealm } from '../realms/browsers.mjs';
import { describeRealm } from '../realms/describe.mjs';
import { NODES } from '../realms/runtimes.mjs';
import { BARE, SUBJECTS } from '../realms/subjects.mjs';
import { EXPECTED_FAILURES } from './expected-failures.mjs';

/** Without a sweep, the host's half of a dead stream goes on holding its source. */
const FULL_COLLECTIONS = () => ({
  env: { JSC_useConcurrentGC: '0', JSC_sweepSynchronously: '1', JSC_useGenerationalGC: '0' },
});

const job = subject => ({ modules: [subject], suite: 'test/collection/guest/suite.mjs', timeLimit: 90_000 });
const jobs = { bare: job(BARE) };
// The loader brings the same code as the feature entries.
for (const title of ['the default script', 'the replace script', 'the loader', 'the ponyfill']) {
  jobs[title] = job(SUBJECTS[title]);
}

for (const realm of [
  ...NODES,
  browserRealm('chromium'),
  browserRealm('firefox'),
  ...['webkit', 'webkit-2.52', 'webkit-2.54'].map(name => browserRealm(name, FULL_COLLECTIONS)),
]) {
  describeRealm('Collection', realm, jobs, EXPECTED_FAILURES);
}
