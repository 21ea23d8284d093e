import { chunksOf } from '../../hosts/guest/check.mjs';

const SOON = { schedule: callback => void setTimeout(callback) };

/** For each operator, a function that is given a way to make sources, and gives the operator's outputs. */
export function operatorsOf(extensions) {
  const { batch, debounceTime, delay, filter, lines, map, rateLimit, schedule, take } = extensions;
  const { broadcast, concat, merge, pipe, throttleTime, timeout, transform } = extensions;
  const { signal } = new AbortController();
  const same = chunk => chunk;
  async function* passOn(chunks) {
    yield* chunks;
  }
  const steps = {
    map: [map(same)],
    'concurrent map': [map(async chunk => chunk, { concurrency: 2 })],
    filter: [filter(same)],
    take: [take(5)],
    lines: [lines()],
    batch: [batch({ size: 1, maxWait: 1 })],
    timeout: [timeout(600_000)],
    rateLimit: [rateLimit({ perSecond: 1000 })],
    delay: [delay(1)],
    debounceTime: [debounceTime(1)],
    throttleTime: [throttleTime(1)],
    schedule: [schedule(SOON)],
    transform: [transform({ transform: (chunk, controller) => controller.enqueue(chunk) })],
    'a generator': [passOn],
    'a chain': [map(same), filter(same), take(5)],
  };
  return {
    ...Object.fromEntries(Object.entries(steps).map(([name, list]) => [name, make => [pipe(make(), ...list)]])),
    'a pipe with a signal': make => [pipe(make(), map(same), { signal })],
    merge: make => [merge(make(), make())],
    concat: make => [concat(make(), make())],
    broadcast: make => broadcast(make()),
    'broadcast of bytes': make => broadcast(make('bytes')),
  };
}

export function operatorUses({ extensions }) {
  const readOnce = output => output.getReader().read();
  const uses = Object.entries(operatorsOf(extensions)).flatMap(([name, apply]) => [
    [`${name}: finished`, ({ finite, watch }) => Promise.all(apply(finite).map(watch).map(chunksOf))],
    [`${name}: cancelled`, ({ stalled, watch }) => Promise.all(apply(stalled).map(output => watch(output).cancel()))],
    [`${name}: abandoned`, ({ stalled, watch }) => Promise.all(apply(stalled).map(watch).map(readOnce))],
  ]);
  // A signal that lives on has to hold an unfinished pipe, in order to cancel its source.
  return Object.fromEntries(uses.filter(([name]) => name !== 'a pipe with a signal: abandoned'));
}
