// The sources, transforms and sinks that workloads are made of. Each takes the classes under test first.

/** The number that chunk `index` carries; small enough for a byte. */
export const valueAt = index => (index % 251) + 1;

export const BYTES_PER_CHUNK = 256;
const pool = Uint8Array.from({ length: 251 + BYTES_PER_CHUNK }, (_, index) => valueAt(index));

/** Kinds of chunk: how to make one, read its number, and make another from it as a transform does. */
export const objects = {
  make: index => ({ id: index, value: valueAt(index) }),
  numberIn: chunk => chunk.value,
  change: ({ id, value }) => ({ id: id + 1, value }),
};

/** Views of one buffer, as from a socket's pool. A new buffer for each would cost more than the stream does. */
export const bytes = {
  make: index => pool.subarray(index % 251, (index % 251) + BYTES_PER_CHUNK),
  numberIn: chunk => chunk[0],
  change: chunk => chunk,
};

export function source({ ReadableStream }, kind, count, { isSync, strategy, first = 0 } = {}) {
  let index = first;
  const step = controller => (index < first + count ? controller.enqueue(kind.make(index++)) : controller.close());
  return new ReadableStream({ pull: isSync ? step : async controller => step(controller) }, strategy);
}

export function filledSource({ ReadableStream }, kind, count, first = 0) {
  return new ReadableStream({
    start(controller) {
      for (let index = first; index < first + count; index++) controller.enqueue(kind.make(index));
      controller.close();
    },
  });
}

/** A byte stream takes each chunk's buffer, so these cannot come from the pool. */
export function byteSource({ ReadableStream }, count) {
  let index = 0;
  return new ReadableStream({
    type: 'bytes',
    async pull(controller) {
      if (index === count) return controller.close();
      const chunk = new Uint8Array(BYTES_PER_CHUNK);
      chunk[0] = valueAt(index++);
      controller.enqueue(chunk);
    },
  });
}

export function transformer({ TransformStream }, kind, { isSync, strategy } = {}) {
  const step = (chunk, controller) => controller.enqueue(kind.change(chunk));
  const transform = isSync ? step : async (chunk, controller) => step(chunk, controller);
  return new TransformStream({ transform }, strategy, strategy);
}

export function summingSink({ WritableStream }, kind, { isSync, strategy } = {}) {
  const sink = { sum: 0, stream: undefined };
  const add = chunk => void (sink.sum += kind.numberIn(chunk));
  sink.stream = new WritableStream({ write: isSync ? add : async chunk => add(chunk) }, strategy);
  return sink;
}

export async function readAll(stream, kind) {
  const reader = stream.getReader();
  let sum = 0;
  for (let result; !(result = await reader.read()).done;) sum += kind.numberIn(result.value);
  return sum;
}

export async function iterateAll(stream, kind) {
  let sum = 0;
  for await (const chunk of stream) sum += kind.numberIn(chunk);
  return sum;
}

export async function readBoth(stream, kind) {
  const [first, second] = await Promise.all(stream.tee().map(branch => readAll(branch, kind)));
  return first === second ? first : NaN;
}

/** A source, `stages` transforms and a sink. */
export async function pipeline(streams, kind, count, stages, options) {
  let stream = source(streams, kind, count, options);
  for (let stage = 0; stage < stages; stage++) stream = stream.pipeThrough(transformer(streams, kind, options));
  const sink = summingSink(streams, kind, options);
  await stream.pipeTo(sink.stream);
  return sink.sum;
}
