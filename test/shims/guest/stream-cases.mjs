// What needs nothing from the platform but a signal and a timer.

import { TEXT, WORDS, chunksOf, counter, delay, encode, equal, failsWith } from '../../hosts/guest/check.mjs';
import { failureOf, iterate, ok, recorder, streamOf, textByBYOB, textOf } from '../../hosts/guest/check.mjs';
import { until, upperCase, wordStream } from '../../hosts/guest/check.mjs';

/** What a callback may return while it works. The global Promise may be a library's; an async function's never is. */
const WAITS = {
  'async functions': async () => void (await null),
  'global promises': () => Promise.resolve(),
  timers: () => delay(1),
  thenables: () => ({ then: resolve => resolve() }),
};

export function streamCases({ streams, extensions }) {
  const { ReadableStream, WritableStream, TransformStream } = streams;
  const words = () => streamOf(WORDS, { Class: ReadableStream });
  const bytes = () => wordStream({ Class: ReadableStream, type: 'bytes' });

  const pipeWaitingFor = wait => async () => {
    const left = [...WORDS];
    const source = new ReadableStream({
      start: wait,
      pull: controller => (left.length > 0 ? controller.enqueue(left.shift()) : controller.close(), wait()),
    });
    const transform = new TransformStream({
      transform: (word, controller) => (controller.enqueue(word), wait()),
      flush: wait,
    });
    const sink = recorder(WritableStream, { write: wait });
    await source.pipeThrough(transform).pipeTo(sink.stream);
    equal([sink.chunks, sink.ends], [WORDS, ['close']]);
  };

  return {
    ...Object.fromEntries(
      Object.entries(WAITS).map(([name, wait]) => [`a pipe waits for ${name}`, pipeWaitingFor(wait)]),
    ),
    async 'a reader reads, closes and unlocks'() {
      const stream = streamOf(['only'], { Class: ReadableStream });
      const reader = stream.getReader();
      const results = await Promise.all([reader.read(), reader.read(), reader.closed]);
      equal([results[0].value, results[1].done, stream.locked], ['only', true, true]);
      reader.releaseLock();
      ok(!stream.locked, 'unlocked');
    },
    async 'a writer writes, waits and closes'() {
      const sink = recorder(WritableStream, { write: () => delay(1) });
      const writer = sink.stream.getWriter();
      for (const word of WORDS) await writer.ready.then(() => void writer.write(word));
      await Promise.all([writer.close(), writer.closed]);
      equal([sink.chunks, sink.ends], [WORDS, ['close']]);
    },
    async "a sink's failure cancels the source"() {
      const source = counter(ReadableStream);
      const sink = recorder(WritableStream, { write: () => Promise.reject('full') });
      equal(await failureOf(source.stream.pipeThrough(new TransformStream()).pipeTo(sink.stream)), 'full');
      await until(() => source.cancels.length);
      equal(source.cancels, ['full']);
    },
    async "a source's failure aborts the sink"() {
      const sink = recorder(WritableStream);
      const source = new ReadableStream({ pull: async () => Promise.reject('broken') });
      equal([await failureOf(source.pipeTo(sink.stream)), sink.ends], ['broken', ['abort: broken']]);
    },
    async 'a signal stops a pipe'() {
      const controller = new AbortController();
      const source = counter(ReadableStream);
      const sink = recorder(WritableStream, { write: () => controller.abort('enough') });
      equal(await failureOf(source.stream.pipeTo(sink.stream, { signal: controller.signal })), 'enough');
      equal([source.cancels, sink.ends], [['enough'], ['abort: enough']]);
    },
    async "a sink's signal tells of an abort"() {
      const sink = recorder(WritableStream);
      await sink.stream.abort('why');
      equal([sink.controller.signal.aborted, sink.controller.signal.reason], [true, 'why']);
    },
    'a byte stream is read': async () => equal(await textOf(bytes()), TEXT),
    'a byte stream is read into a buffer': async () =>
      equal(await textByBYOB(bytes().getReader({ mode: 'byob' })), TEXT),
    async 'a byte source fills requests, up to a minimum'() {
      let next = 0;
      const pull = async ({ byobRequest }) => ((byobRequest.view[0] = ++next), byobRequest.respond(1));
      const reader = new ReadableStream({ type: 'bytes', pull }).getReader({ mode: 'byob' });
      equal([...(await reader.read(new Uint8Array(4), { min: 3 })).value], [1, 2, 3]);
    },
    async 'a byte source is given buffers'() {
      const pull = ({ byobRequest }) => (byobRequest.view.set([7, 8]), byobRequest.respond(2));
      const reader = new ReadableStream({ type: 'bytes', autoAllocateChunkSize: 8, pull }).getReader();
      equal([...(await reader.read()).value], [7, 8]);
    },
    'a stream is teed': async () => equal(await Promise.all(words().tee().map(chunksOf)), [WORDS, WORDS]),
    'a byte stream is teed': async () => equal(await Promise.all(bytes().tee().map(textOf)), [TEXT, TEXT]),
    async 'text is encoded and decoded'() {
      const encoded = streamOf(['\ud83d', '\ude00é'], { Class: ReadableStream }).pipeThrough(
        new streams.TextEncoderStream(),
      );
      equal(await textOf(encoded.pipeThrough(new streams.TextDecoderStream())), '😀é');
    },
    async 'a stream is iterated, and left early'() {
      equal(await iterate(words()), WORDS);
      const source = counter(ReadableStream);
      for await (const number of source.stream) if (number === 2) break;
      equal([source.cancels.length, source.stream.locked], [1, false]);
    },
    async 'from() takes a generator and promises'() {
      async function* generate() {
        yield* WORDS;
      }
      equal(await chunksOf(ReadableStream.from(generate())), WORDS);
      equal(await chunksOf(ReadableStream.from([1, Promise.resolve(2)])), [1, 2]);
    },
    async 'a transformer hears of a cancel'() {
      const reasons = [];
      await new TransformStream({ cancel: async reason => void reasons.push(reason) }).readable.cancel('why');
      equal(reasons, ['why']);
    },
    async 'a transform is read after its writer has let go'() {
      const { readable, writable } = new TransformStream();
      const writer = writable.getWriter();
      await delay(1);
      writer.releaseLock();
      await delay(1);
      equal((await Promise.all([chunksOf(readable), words().pipeTo(writable)]))[0], WORDS);
    },
    async 'the classes are extended'() {
      class Shouting extends TransformStream {}
      const transform = upperCase(Shouting);
      ok(transform instanceof Shouting && transform.readable instanceof ReadableStream, 'instanceof');
      equal(await textOf(words().pipeThrough(transform)), TEXT.toUpperCase());
    },
    async 'operators transform a stream'() {
      const { batch, filter, lines, map, pipe, take, timeout, toArray } = extensions;
      const output = pipe(
        streamOf(['1\n2', '\n\n3\n4\n'].map(encode), { Class: ReadableStream }),
        timeout(60_000),
        new streams.TextDecoderStream(),
        lines(),
        filter(line => Promise.resolve(line !== '')),
        map(async line => line * 10, { concurrency: 2 }),
        take(3),
        batch({ size: 2 }),
      );
      ok(output instanceof ReadableStream, 'instanceof');
      equal(await toArray(output), [[10, 20], [30]]);
    },
    async 'operators join streams'() {
      const { concat, merge } = extensions;
      equal((await chunksOf(merge(words(), concat(words(), words())))).length, 9);
    },
    async 'broadcast() splits a byte stream'() {
      equal(await Promise.all(extensions.broadcast(bytes()).map(textOf)), [TEXT, TEXT]);
    },
    async 'an operator times out'() {
      await failsWith('TimeoutError', chunksOf(extensions.timeout(1)(new ReadableStream())));
    },
  };
}
