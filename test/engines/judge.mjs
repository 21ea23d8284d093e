// Decides whether an engine's results are a fault. Whatever looks like one is run again, so that load cannot cause one.

import { findLosses } from '../../wpt/dist/baseline.js';
import { groupBy, tally } from '../../wpt/dist/results.js';
import { isSetAside } from './set-aside.mjs';

/** The second of each pair must pass all that the first does. */
const COMPARISONS = [
  ['bare', 'default'],
  ['bare', 'replace'],
  ['bare', 'loader'],
  ['default', 'loader'],
];
const REPEATS = 2;
const COUNTED_SUITES = ['wpt', 'behaviour'];

const keyOf = ({ id, subtest }) => JSON.stringify([id, subtest]);
const idsOf = items => [...new Set(items.map(item => item.id))];

function lossesBetween(before, after) {
  const ran = before.filter(file => after.some(({ id }) => id === file.id));
  return findLosses(ran, after);
}

/** The losses that show in every run, and those that showed only at first. */
async function confirm(first, [before, after], runAgain) {
  let lasting = first;
  for (let round = 0; round < REPEATS && lasting.length > 0; round++) {
    const ids = idsOf(lasting);
    const again = new Set(lossesBetween(await runAgain(before, ids), await runAgain(after, ids)).map(keyOf));
    lasting = lasting.filter(loss => again.has(keyOf(loss)));
  }
  return { lasting, passing: first.filter(loss => !lasting.includes(loss)) };
}

function failuresOf(files) {
  return files.flatMap(({ id, status, message, subtests }) => [
    ...(status === 'OK' ? [] : [{ id, status, message }]),
    ...subtests.filter(one => one.status !== 'PASS').map(({ name, ...rest }) => ({ id, subtest: name, ...rest })),
  ]);
}

/** Such a file can lose a subtest without failing one, by never declaring it, so it is always run bare. */
export const isUncounted = (_id, suite) => !COUNTED_SUITES.includes(suite);

/** Of the other files, only one that something fails in can have a loss. */
export function isFlawedIn(results) {
  const flawed = idsOf(failuresOf(Object.values(results).flat()));
  return (id, suite) => !isUncounted(id, suite) && flawed.includes(id);
}

function score(files) {
  const { passed, total } = tally(files);
  return { passed, total };
}

/** By suite, then by variant: `{ passed, total }`. */
export function scoresOf(results) {
  const scores = {};
  for (const [variant, files] of Object.entries(results)) {
    for (const [suite, inSuite] of groupBy(files, file => file.suite)) (scores[suite] ??= {})[variant] = score(inSuite);
  }
  return scores;
}

/** Each file's best result, from as many runs as it takes to pass `least` subtests. */
async function bestOf(first, least, runAgain) {
  let files = first;
  for (let round = 0; round < REPEATS && tally(files).passed < least; round++) {
    const again = await runAgain(idsOf(failuresOf(files)));
    const beats = file => other => other.id === file.id && tally([other]).passed > tally([file]).passed;
    files = files.map(file => again.find(beats(file)) ?? file);
  }
  return files;
}

/** A script's own gains pass on no bare engine, so only the record shows that one has gone. */
async function setbacksOf(results, recorded, runAgain) {
  const setbacks = [];
  for (const [suite, byVariant] of Object.entries(recorded)) {
    for (const [variant, { passed: least }] of Object.entries(byVariant)) {
      const first = results[variant]?.filter(file => file.suite === suite) ?? [];
      if (first.length === 0) continue;
      const files = await bestOf(first, least, ids => runAgain(variant, ids));
      const { passed } = tally(files);
      const title = `${suite} passes ${passed} with ${variant}, below the recorded ${least} (--write accepts that)`;
      if (passed < least) setbacks.push({ title, findings: failuresOf(files) });
    }
  }
  return setbacks;
}

/**
 * `results` has each variant's files, `recorded` has earlier scores to hold them to, and `runAgain(variant, ids)` gives
 * new results. Gives `faults` and `notes`, both lists of `{ title, findings }`.
 */
export async function judge(engine, results, recorded, runAgain) {
  const [faults, notes] = [[], []];
  for (const pair of COMPARISONS.filter(variants => variants.every(variant => results[variant]))) {
    const [before, after] = pair;
    const losses = lossesBetween(results[before], results[after]).filter(
      loss => !isSetAside({ ...loss, engine, variant: after }),
    );
    const { lasting, passing } = await confirm(losses, pair, runAgain);
    faults.push({ title: `Passes ${before}, lost with ${after}`, findings: lasting });
    notes.push({ title: `Passes ${before}, lost with ${after} once but not when run again`, findings: passing });
  }
  const found = list => list.filter(({ findings }) => findings.length > 0);
  return { faults: [...found(faults), ...(await setbacksOf(results, recorded, runAgain))], notes: found(notes) };
}
