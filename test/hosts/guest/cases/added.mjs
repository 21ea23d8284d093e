// What some hosts lack.

import { WORDS, chunksOf, counter, delay, equal, failsWith, failureOf, iterate, ok } from '../check.mjs';
import { recorder, streamOf, until } from '../check.mjs';

function cancellable(transformer, ...strategies) {
  const calls = [];
  const cancel = reason => void calls.push(`cancel: ${reason}`);
  const stream = new TransformStream({ cancel, flush: () => void calls.push('flush'), ...transformer }, ...strategies);
  return { calls, stream };
}

export default {
  async 'from() takes iterables and anything with getReader()'() {
    const stream = ReadableStream.from([1, Promise.resolve(2)]);
    ok(stream instanceof ReadableStream, 'instanceof');
    equal(await chunksOf(stream), [1, 2]);
    await failsWith('TypeError', () => ReadableStream.from(1));
  },
  async 'from() reads nothing ahead, and closes its iterator on cancel'() {
    const source = counter();
    const reader = ReadableStream.from(source.stream).getReader();
    await reader.read();
    await delay(10);
    await reader.cancel('why');
    equal([source.pulls, source.cancels], [1, ['why']]);
  },
  async 'iteration ends, cancels and unlocks'() {
    equal(await iterate(streamOf(WORDS)), WORDS);
    const source = counter();
    for await (const number of source.stream) if (number === 2) break;
    equal([source.pulls, source.cancels.length, source.stream.locked], [3, 1, false]);
    ok(ReadableStream.prototype.values === ReadableStream.prototype[Symbol.asyncIterator], 'one function');
  },
  async 'iteration with preventCancel leaves the rest'() {
    const stream = streamOf(WORDS);
    for await (const word of stream.values({ preventCancel: true })) if (word) break;
    equal(await chunksOf(stream), WORDS.slice(1));
  },
  async 'iteration throws the error of the stream, and unlocks it'() {
    const stream = new ReadableStream({ pull: controller => controller.error('broken') });
    equal([await failureOf(iterate(stream)), stream.locked], ['broken', false]);
  },
  async 'transformer.cancel() hears of a cancel'() {
    const { calls, stream } = cancellable();
    await stream.readable.cancel('why');
    equal([calls, await failureOf(stream.writable.getWriter().closed)], [['cancel: why'], 'why']);
  },
  async 'transformer.cancel() hears of an abort'() {
    const { calls, stream } = cancellable();
    await stream.writable.abort('why');
    equal([calls, await failureOf(stream.readable.getReader().closed)], [['cancel: why'], 'why']);
  },
  async 'transformer.cancel() is not called on a stream that closes'() {
    const { calls, stream } = cancellable();
    equal([await chunksOf(streamOf(WORDS).pipeThrough(stream)), calls], [WORDS, ['flush']]);
  },
  async 'transformer.cancel() hears of the end of a pipeline, and so does its source'() {
    const { calls, stream } = cancellable();
    const source = counter();
    const sink = recorder(WritableStream, { write: () => Promise.reject('full') });
    await failureOf(source.stream.pipeThrough(stream).pipeTo(sink.stream));
    await until(() => source.cancels.length);
    equal([calls, source.cancels], [['cancel: full'], ['full']]);
  },
  async 'a transformer with cancel() has the backpressure of one without'() {
    const strategies = [{ highWaterMark: 4, size: () => 2 }, { highWaterMark: 3 }];
    const [plain, withCancel] = [counter(), counter()];
    plain.stream.pipeThrough(new TransformStream({}, ...strategies));
    withCancel.stream.pipeThrough(cancellable({}, ...strategies).stream);
    await until(() => plain.pulls >= 3 && withCancel.pulls >= plain.pulls);
    await delay(20);
    equal(withCancel.pulls, plain.pulls);
  },
  async 'a transformer with cancel() can terminate, and fail'() {
    const terminating = cancellable({ transform: (chunk, c) => (chunk < 2 ? c.enqueue(chunk) : c.terminate()) });
    equal(await chunksOf(counter().stream.pipeThrough(terminating.stream)), [0, 1]);
    const failing = cancellable({ transform: () => Promise.reject('bad') });
    equal(await failureOf(chunksOf(counter().stream.pipeThrough(failing.stream))), 'bad');
    equal([terminating.calls, failing.calls], [[], []]);
  },
  async 'a transformer with cancel() serves every read that is waiting'() {
    const { readable, writable } = cancellable().stream;
    const reader = readable.getReader();
    const reads = WORDS.map(() => reader.read());
    await delay(0);
    const writer = writable.getWriter();
    await Promise.all(WORDS.map(word => writer.write(word)));
    equal(
      (await Promise.all(reads)).map(({ value }) => value),
      WORDS,
    );
  },
  async 'a transformer with cancel() is not given a write that an abort has overtaken'() {
    const { calls, stream } = cancellable({ transform: chunk => void calls.push(chunk) });
    const writer = stream.writable.getWriter();
    await delay(0);
    const [writing, aborting] = [failureOf(writer.write('late')), writer.abort('why')];
    equal([await failureOf(stream.readable.getReader().read()), await writing], ['why', 'why']);
    equal([await aborting, calls], [undefined, ['cancel: why']]);
  },
  async "a transformer with cancel() has a controller that the class's methods take"() {
    let controller;
    const { stream } = cancellable({ start: given => void (controller = given) });
    const { enqueue, terminate } = TransformStreamDefaultController.prototype;
    enqueue.call(controller, 1);
    equal(controller.desiredSize, -1);
    terminate.call(controller);
    await failsWith('TypeError', () => controller.enqueue(2));
    equal(await chunksOf(stream.readable), [1]);
  },
  async 'the classes can be extended'() {
    let reason;
    class Readable extends ReadableStream {}
    class Transform extends TransformStream {}
    class Reader extends ReadableStreamDefaultReader {}
    const transform = new Transform({ cancel: given => void (reason = given) });
    ok(transform instanceof Transform && transform instanceof TransformStream, 'a transform');
    ok(new Reader(new Readable()) instanceof Reader, 'a reader');
    ok(new TransformStream().constructor === TransformStream, 'constructor');
    await transform.readable.cancel('why');
    equal(reason, 'why');
  },
};
