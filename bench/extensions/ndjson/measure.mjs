import { pathToFileURL } from 'node:url';
import { BROWSERS } from 'millrace-conformance/browsers';
import { evaluate } from '../../../scripts/engines/engines.mjs';
import { table, timesAsFast, wholeNumber } from '../../markdown.mjs';
import { root } from '../../runtimes.mjs';
import { geometricMean, median } from '../../statistics.mjs';
import { labelOf } from '../hosts/cells.mjs';

const MODULES = {
  ours: 'dist/extensions.mjs',
  schedulers: 'dist/schedulers.mjs',
  theirs: 'node_modules/web-streams-extensions/dist/esm/index.js',
};
const OTHERS = {
  transform: '`transform()`s',
  transformStreams: '`TransformStream`s',
  theirs: 'web-streams-extensions',
  nodeStream: '`node:stream`',
};
const SLICED = { slicedBatches: 'Kept, slicing batches', slicedRows: 'Kept, slicing rows' };
/** Of the loop's time. */
const MOST = { mean: 1.2, worst: 1.4 };
const LEAST_KEPT = 0.9;

function measureIn(runtime, rounds) {
  const isBrowser = BROWSERS.includes(runtime);
  const urlOf = path => (isBrowser ? `/project/${path}` : pathToFileURL(root + path).href);
  const modules = Object.fromEntries(Object.entries(MODULES).map(([name, path]) => [name, urlOf(path)]));
  if (!isBrowser) modules.nodeStream = 'node:stream';
  return evaluate(runtime.replace(/\d+$/, '-$&'), async (guest, ...rest) => (await import(guest)).measure(...rest), {
    args: [urlOf('bench/extensions/ndjson/guest.mjs'), modules, rounds],
    roots: { '/project/': root },
  });
}

/** The two times of a round were taken moments apart, so a slow spell of the machine cancels out. */
const ratio = (times, over, under) => median(times[over].map((time, round) => time / times[under][round]));

function describeOther(times, name) {
  if (times[name] === 'gave up') return 'over 10 s';
  return times[name].length ? timesAsFast(ratio(times, name, 'loop')) : '';
}

export async function measureNDJSON({ runtimes, rounds }) {
  const [speeds, slicing, ratios, misses] = [[], [], [], []];
  for (const runtime of runtimes) {
    const label = await labelOf(runtime);
    const { ours, others, stall, unscheduledStall } = await measureIn(runtime, rounds);
    const ofLoop = ratio(ours, 'operators', 'loop');
    const kept = Object.keys(SLICED).map(name => ratio(ours, 'operators', name));
    ratios.push(ofLoop);
    if (ofLoop > MOST.worst) misses.push(`NDJSON, ${label}: over ${MOST.worst}× the loop's time`);
    if (Math.min(...kept) < LEAST_KEPT) misses.push(`NDJSON, ${label}: slicing keeps under ${LEAST_KEPT * 100}%`);
    const otherCells = Object.keys(OTHERS).map(name => describeOther(others, name));
    speeds.push([
      label,
      `${median(ours.loop).toFixed(1)} ms`,
      timesAsFast(ofLoop),
      describeOther(ours, 'stream'),
      ...otherCells,
    ]);
    const stalls = [stall, unscheduledStall].map(time => `${wholeNumber(time)} ms`);
    slicing.push([label, ...kept.map(share => `${Math.round(share * 100)}%`), ...stalls]);
  }
  const mean = geometricMean(ratios);
  if (mean > MOST.mean) misses.push(`NDJSON: over ${MOST.mean}× the loop's time as a geometric mean`);
  speeds.push(['Geometric mean', '', timesAsFast(mean), '', ...Object.keys(OTHERS).map(() => '')]);
  const tables = [
    table(['Host', 'Loop', 'Operators', 'Hand-written stream', ...Object.values(OTHERS)], speeds),
    table(['Host', ...Object.values(SLICED), 'Longest stall', 'Unscheduled'], slicing),
  ];
  return { markdown: tables.join('\n\n'), misses };
}
