// What is timed. Each workload moves `count` chunks through the classes it is given, and returns the sum of the numbers
// they carried, which the caller checks. Nothing here may depend on the host or on the implementation.
// `pull`, `transform` and `write` are async functions, unless the workload's name says "sync".

import {
  BYTES_PER_CHUNK,
  byteSource,
  bytes,
  filledSource,
  iterateAll,
  objects,
  pipeline,
  readAll,
  readBoth,
  source,
  summingSink,
  transformer,
  valueAt,
} from './parts.mjs';

const CHUNKS_PER_SHORT_STREAM = 4;
const RECORDS_PER_PACKET = 10;

const piped = (kind, stages, options) => ({
  isPiped: true,
  floor: { callbacks: stages + 2 },
  run: (streams, count) => pipeline(streams, kind, count, stages, options),
});

/** `use(streams, size, first)` makes and finishes streams for `size` chunks, numbered from `first`. */
const short = (size, use) => ({
  async run(streams, count) {
    let sum = 0;
    for (let first = 0; first < count; first += size) sum += await use(streams, size, first);
    return sum;
  },
});

async function writeEach(stream, kind, count, first = 0) {
  const writer = stream.getWriter();
  for (let index = first; index < first + count; index++) await writer.write(kind.make(index));
  await writer.close();
}

/** `floor` is what `runFloor` takes. */
export const workloads = {
  'read, pull source': {
    floor: { promises: 1, callbacks: 1 },
    run: (streams, count) => readAll(source(streams, bytes, count), bytes),
  },

  'read, sync pull source': {
    floor: { promises: 1, callbacks: 1 },
    run: (streams, count) => readAll(source(streams, objects, count, { isSync: true }), objects),
  },

  'read, full queue': {
    floor: { promises: 1 },
    run: (streams, count) => readAll(filledSource(streams, objects, count), objects),
  },

  'read, push source': {
    floor: { promises: 2 },
    async run({ ReadableStream }, count) {
      let controller;
      const reading = readAll(new ReadableStream({ start: given => void (controller = given) }), objects);
      for (let index = 0; index < count; index++) controller.enqueue(await objects.make(index));
      controller.close();
      return reading;
    },
  },

  'for await': {
    floor: { promises: 1, callbacks: 1 },
    run: (streams, count) => iterateAll(source(streams, objects, count), objects),
  },

  'from(generator)': {
    needsFrom: true,
    floor: { promises: 1, callbacks: 1 },
    run({ ReadableStream }, count) {
      function* records() {
        for (let index = 0; index < count; index++) yield objects.make(index);
      }
      return readAll(ReadableStream.from(records()), objects);
    },
  },

  'from(async generator)': {
    needsFrom: true,
    run({ ReadableStream }, count) {
      async function* packets() {
        for (let index = 0; index < count; index++) yield bytes.make(index);
      }
      return readAll(ReadableStream.from(packets()), bytes);
    },
  },

  'write, awaited': {
    floor: { promises: 1, callbacks: 1 },
    async run(streams, count) {
      const sink = summingSink(streams, bytes);
      await writeEach(sink.stream, bytes, count);
      return sink.sum;
    },
  },

  'write, unawaited': {
    floor: { callbacks: 1 },
    async run(streams, count) {
      const sink = summingSink(streams, objects);
      const writer = sink.stream.getWriter();
      for (let index = 0; index < count; index++) writer.write(objects.make(index));
      await writer.close();
      return sink.sum;
    },
  },

  'pipeTo, async sink': piped(bytes, 0),
  'pipeTo, sync sink': piped(objects, 0, { isSync: true }),
  '1 transform': piped(bytes, 1),
  '3 transforms': piped(objects, 3),
  '3 transforms, HWM 16': piped(objects, 3, { strategy: { highWaterMark: 16 } }),
  '3 transforms, sync': piped(objects, 3, { isSync: true }),

  'parsing transform': {
    isPiped: true,
    run(streams, count) {
      let index = 0;
      const parser = new streams.TransformStream({
        async transform(packet, controller) {
          for (let left = RECORDS_PER_PACKET; left > 0; left--) controller.enqueue(objects.make(index++));
        },
      });
      return iterateAll(source(streams, bytes, count / RECORDS_PER_PACKET).pipeThrough(parser), objects);
    },
  },

  tee: {
    floor: { promises: 2, callbacks: 1 },
    run: (streams, count) => readBoth(source(streams, objects, count), objects),
  },

  'byte enqueue': { run: (streams, count) => readAll(byteSource(streams, count), bytes) },
  'byte tee': { run: (streams, count) => readBoth(byteSource(streams, count), bytes) },

  BYOB: {
    async run({ ReadableStream }, count) {
      let index = 0;
      const reader = new ReadableStream({
        type: 'bytes',
        async pull(controller) {
          const { byobRequest } = controller;
          if (index < count) {
            byobRequest.view[0] = valueAt(index++);
            byobRequest.respond(BYTES_PER_CHUNK);
          } else {
            controller.close();
            byobRequest.respond(0);
          }
        },
      }).getReader({ mode: 'byob' });
      let sum = 0;
      for (let view = new Uint8Array(BYTES_PER_CHUNK); ;) {
        const { done, value } = await reader.read(view);
        if (done) return sum;
        sum += value[0];
        view = value;
      }
    },
  },

  'short bodies': short(1, (streams, size, first) => readAll(filledSource(streams, bytes, size, first), bytes)),

  'short pipelines': short(CHUNKS_PER_SHORT_STREAM, (streams, size, first) =>
    pipeline(streams, objects, size, 1, { first }),
  ),

  'short write-to-read': short(CHUNKS_PER_SHORT_STREAM, async (streams, size, first) => {
    const { readable, writable } = transformer(streams, bytes);
    const [sum] = await Promise.all([readAll(readable, bytes), writeEach(writable, bytes, size, first)]);
    return sum;
  }),
};
