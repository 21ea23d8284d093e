// Times three synchronous steps, written in several ways, by turns in one process. It counts processor time,
// which a busy machine disturbs less than the time on the clock.

import * as native from 'node:stream/web';
import * as millrace from 'millrace';
import * as ours from 'millrace/extensions';
import * as theirs from 'web-streams-extensions';

const CHUNKS = 30_000;
const WARM_UP_ROUNDS = 3;
const STEPS = [n => n + 1, n => n * 2, n => n - 1];

const transformed = (source, { TransformStream }) =>
  STEPS.reduce(
    (stream, step) =>
      stream.pipeThrough(new TransformStream({ transform: (chunk, controller) => controller.enqueue(step(chunk)) })),
    source,
  );
const mappedBy = library => source => library.pipe(source, ...STEPS.map(step => library.map(step)));

/** That package makes its streams from the global class, whatever its source is. */
const WAYS = {
  map: [millrace, mappedBy(ours)],
  transforms: [millrace, transformed],
  theirs: [native, mappedBy(theirs)],
  mapOnNative: [native, mappedBy(ours)],
};

const CONSUMERS = {
  async 'read()'(stream, _streams, add) {
    const reader = stream.getReader();
    for (let result; !(result = await reader.read()).done;) add(result.value);
  },
  'pipeTo()': (stream, { WritableStream }, add) => stream.pipeTo(new WritableStream({ write: add })),
};

async function time([streams, chain], consume) {
  let next = 0;
  let sum = 0;
  const pull = controller => (next < CHUNKS ? controller.enqueue(next++) : controller.close());
  const start = process.cpuUsage();
  await consume(chain(new streams.ReadableStream({ pull }), streams), streams, chunk => void (sum += chunk));
  const { user, system } = process.cpuUsage(start);
  if (sum !== CHUNKS ** 2) throw new Error('A chain gave the wrong chunks.');
  return ((user + system) * 1000) / CHUNKS;
}

const { consumer, rounds } = JSON.parse(process.argv[2]);
const times = Object.fromEntries(Object.keys(WAYS).map(name => [name, []]));
for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
  for (const [name, way] of Object.entries(WAYS)) {
    const nanoseconds = await time(way, CONSUMERS[consumer]);
    if (round >= 0) times[name].push(nanoseconds);
  }
}
console.log(JSON.stringify(times));
