// A case's outcome is 'ok', or what went wrong. A list of expected failures has entries `{ reason, where, cases }`:
// `where` matches the titles of tests, and `cases` are whole names. With `isNotRun`, they would harm the other cases.

import assert from 'node:assert/strict';

/** The names that a list expects to fail in the test with this title, and those that it keeps from running. */
export function expectationsFor(title, list) {
  const entries = list.filter(({ where }) => where.test(title));
  const namesOf = isNotRun => entries.filter(entry => !!entry.isNotRun === isNotRun).flatMap(({ cases }) => cases);
  return { failing: namesOf(false), notRun: namesOf(true) };
}

/** Every case must pass, except those in `failing`, which must not. */
export function assertOutcomes(outcomes, failing = []) {
  const names = Object.keys(outcomes);
  assert.ok(names.length > 0, 'No case ran');
  const surprises = names
    .filter(name => (outcomes[name] === 'ok') === failing.includes(name))
    .map(name => `${name}\n    ${outcomes[name] === 'ok' ? 'passes, but is listed as failing' : outcomes[name]}`);
  if (surprises.length > 0) assert.fail(`${surprises.length} of ${names.length} cases:\n  ${surprises.join('\n  ')}`);
}
