// What is timed. Each workload moves `count` chunks through the classes it is given, and returns the sum of the numbers
// they carried, which the caller checks. Nothing here may depend on the host or on the implementation.

/** The number that chunk `index` carries; small enough for a byte. */
const valueAt = index => (index % 251) + 1;

export function expectedSum(count) {
  let sum = 0;
  for (let index = 0; index < count; index++) sum += valueAt(index);
  return sum;
}

function pullSource({ ReadableStream }, count, strategy) {
  let index = 0;
  return new ReadableStream(
    {
      pull(controller) {
        if (index < count) controller.enqueue(valueAt(index++));
        else controller.close();
      },
    },
    strategy,
  );
}

const BYTES_PER_CHUNK = 256;
const inBytes = strategy => strategy && { highWaterMark: strategy.highWaterMark * BYTES_PER_CHUNK };

function byteSource({ ReadableStream }, count, strategy) {
  let index = 0;
  return new ReadableStream(
    {
      type: 'bytes',
      pull(controller) {
        if (index === count) return controller.close();
        const chunk = new Uint8Array(BYTES_PER_CHUNK);
        chunk[0] = valueAt(index++);
        controller.enqueue(chunk);
      },
    },
    inBytes(strategy),
  );
}

const firstByte = chunk => chunk[0];

async function readAll(stream, numberIn = chunk => chunk) {
  const reader = stream.getReader();
  let sum = 0;
  for (let result; !(result = await reader.read()).done;) sum += numberIn(result.value);
  return sum;
}

async function iterateAll(stream) {
  let sum = 0;
  for await (const chunk of stream) sum += chunk;
  return sum;
}

async function readBoth(stream, numberIn) {
  const [first, second] = await Promise.all(stream.tee().map(branch => readAll(branch, numberIn)));
  return first === second ? first : NaN;
}

function summingSink({ WritableStream }, strategy, { isAsync = false, numberIn = chunk => chunk } = {}) {
  const sink = { sum: 0 };
  const write = chunk => {
    sink.sum += numberIn(chunk);
  };
  sink.stream = new WritableStream({ write: isAsync ? async chunk => write(chunk) : write }, strategy);
  return sink;
}

async function pipeAll(streams, source, strategy, options) {
  const sink = summingSink(streams, strategy, options);
  await source.pipeTo(sink.stream);
  return sink.sum;
}

const through = ({ TransformStream }, source, strategy, transform) =>
  source.pipeThrough(new TransformStream({ transform }, strategy, strategy));

const passOn = (chunk, controller) => controller.enqueue(chunk);

const transforms = stages => ({
  isPiped: true,
  floor: { callbacks: stages + 2 },
  run(streams, count, strategy) {
    let stream = pullSource(streams, count, strategy);
    for (let stage = 0; stage < stages; stage++) stream = through(streams, stream, strategy, passOn);
    return pipeAll(streams, stream, strategy);
  },
});

export function ndjsonBody(count) {
  const line = index => JSON.stringify({ id: index, name: `record ${index}`, tags: ['a', 'b'], value: valueAt(index) });
  return Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
}

/**
 * `floor` describes the least work a promise API could do per chunk: `promises` handed to the program and awaited, and
 * a microtask for each of `callbacks`. `hasStrategy: false` marks workloads that a high-water mark cannot affect.
 */
export const workloads = {
  'read, pull source': {
    floor: { promises: 1, callbacks: 1 },
    run: (streams, count, strategy) => readAll(pullSource(streams, count, strategy)),
  },

  'read, full queue': {
    hasStrategy: false,
    floor: { promises: 1 },
    run: ({ ReadableStream }, count) =>
      readAll(
        new ReadableStream({
          start(controller) {
            for (let index = 0; index < count; index++) controller.enqueue(valueAt(index));
            controller.close();
          },
        }),
      ),
  },

  'read, push source': {
    floor: { promises: 2 },
    async run({ ReadableStream }, count, strategy) {
      let controller;
      const reading = readAll(new ReadableStream({ start: given => void (controller = given) }, strategy));
      for (let index = 0; index < count; index++) controller.enqueue(await valueAt(index));
      controller.close();
      return reading;
    },
  },

  'for await': {
    floor: { promises: 1, callbacks: 1 },
    run: (streams, count, strategy) => iterateAll(pullSource(streams, count, strategy)),
  },

  'from(generator)': {
    hasStrategy: false,
    needsFrom: true,
    floor: { promises: 1, callbacks: 1 },
    run({ ReadableStream }, count) {
      function* values() {
        for (let index = 0; index < count; index++) yield valueAt(index);
      }
      return readAll(ReadableStream.from(values()));
    },
  },

  'write, awaited': {
    floor: { promises: 1, callbacks: 1 },
    async run(streams, count, strategy) {
      const sink = summingSink(streams, strategy);
      const writer = sink.stream.getWriter();
      for (let index = 0; index < count; index++) await writer.write(valueAt(index));
      await writer.close();
      return sink.sum;
    },
  },

  'write, unawaited': {
    floor: { callbacks: 1 },
    async run(streams, count, strategy) {
      const sink = summingSink(streams, strategy);
      const writer = sink.stream.getWriter();
      for (let index = 0; index < count; index++) writer.write(valueAt(index));
      await writer.close();
      return sink.sum;
    },
  },

  'pipeTo, sync sink': transforms(0),

  'pipeTo, async sink': {
    isPiped: true,
    floor: { promises: 1, callbacks: 1 },
    run: (streams, count, strategy) =>
      pipeAll(streams, pullSource(streams, count, strategy), strategy, { isAsync: true }),
  },

  '1 transform': transforms(1),
  '3 transforms': transforms(3),
  '8 transforms': transforms(8),

  tee: {
    floor: { promises: 2, callbacks: 1 },
    run: (streams, count, strategy) => readBoth(pullSource(streams, count, strategy)),
  },

  'byte tee': {
    run: (streams, count, strategy) => readBoth(byteSource(streams, count, strategy), firstByte),
  },

  'byte enqueue': {
    run: (streams, count, strategy) => readAll(byteSource(streams, count, strategy), firstByte),
  },

  BYOB: {
    hasStrategy: false,
    async run({ ReadableStream }, count) {
      let index = 0;
      const reader = new ReadableStream({
        type: 'bytes',
        pull(controller) {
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

  'short pipelines': {
    async run(streams, count, strategy) {
      let sum = 0;
      for (let first = 0; first < count; first += 4) {
        const source = new streams.ReadableStream(
          {
            start(controller) {
              for (let index = first; index < first + 4; index++) controller.enqueue(valueAt(index));
              controller.close();
            },
          },
          strategy,
        );
        sum += await pipeAll(streams, through(streams, source, strategy, passOn), strategy);
      }
      return sum;
    },
  },

  'NDJSON over HTTP': {
    async run(streams, count, strategy, origin) {
      const body = (await fetch(`${origin}/ndjson?count=${count}`)).body.getReader();
      const decoder = new TextDecoder();
      let partial = '';
      const bytes = new streams.ReadableStream(
        {
          async pull(controller) {
            const { done, value } = await body.read();
            if (done) controller.close();
            else controller.enqueue(value);
          },
        },
        strategy,
      );
      const lines = through(streams, bytes, strategy, (chunk, controller) => {
        const parts = (partial + decoder.decode(chunk, { stream: true })).split('\n');
        partial = parts.pop();
        for (const line of parts) controller.enqueue(line);
      });
      return iterateAll(
        through(streams, lines, strategy, (line, controller) => controller.enqueue(JSON.parse(line).value)),
      );
    },
  },

  'server rendering': {
    run(streams, count, strategy) {
      const encoder = new TextEncoder();
      let index = 0;
      const page = new streams.ReadableStream(
        {
          type: 'bytes',
          pull(controller) {
            for (const end = Math.min(index + 20, count); index < end; index++) {
              const chunk = encoder.encode(` <li class="row" data-id="${index}">Row ${index}</li>`);
              chunk[0] = valueAt(index);
              controller.enqueue(chunk);
            }
            if (index === count) controller.close();
          },
        },
        inBytes(strategy),
      );
      return pipeAll(streams, through(streams, page, strategy, passOn), strategy, { numberIn: firstByte });
    },
  },
};

const resolved = Promise.resolve();

/** The same chunks through bare promises. */
export async function runFloor({ promises = 0, callbacks = 0 }, count) {
  let sum = 0;
  if (!promises) {
    await new Promise(done => {
      let steps = 0;
      const step = () => {
        if (steps % callbacks === 0) sum += valueAt(steps / callbacks);
        resolved.then(++steps < count * callbacks ? step : done);
      };
      step();
    });
    return sum;
  }
  const nothing = () => {};
  for (let index = 0; index < count; index++) {
    for (let left = callbacks; left > 0; left--) resolved.then(nothing);
    for (let left = promises; left > 1; left--) await resolved;
    sum += (await Promise.resolve({ done: false, value: valueAt(index) })).value;
  }
  return sum;
}
