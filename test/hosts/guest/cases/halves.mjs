// As kept.mjs, for where the host's half of a stream could disagree with our record.

import { TEXT, WORDS, chunksOf, counter, delay, encode, equal, failsWith, failureOf, ok } from '../check.mjs';
import { recorder, streamOf, textOf, until, wordStream } from '../check.mjs';

const transferred = value => structuredClone(value, { transfer: [value] });

export default {
  async 'a stream inside a cloned value is refused'() {
    for (const Class of [ReadableStream, WritableStream, TransformStream]) {
      await failureOf(() => structuredClone({ inside: new Class() }));
    }
  },
  async 'a text stream inside a cloned value is refused'() {
    const inside = new TextDecoderStream();
    await failureOf(() => structuredClone({ inside }));
  },
  async 'the sides of a transform and the branches of a tee are refused by a clone'() {
    const { readable, writable } = new TransformStream({ cancel() {} });
    for (const stream of [readable, writable, wordStream().tee()[0]]) await failureOf(() => structuredClone([stream]));
  },
  async 'a read, a cancel and a pipe each use a body at once'() {
    const uses = [
      body => body.getReader().read(),
      body => body.cancel(),
      body => body.pipeTo(new WritableStream()),
      body => body.pipeTo(new WritableStream({}, { highWaterMark: 0 })),
    ];
    for (const use of uses) {
      for (const response of [new Response(new ReadableStream()), new Response(TEXT)]) {
        use(response.body);
        ok(response.bodyUsed, `${use}`);
      }
    }
  },
  async 'a body is consumed once a reader that read nothing lets go'() {
    const response = new Response(wordStream());
    const reader = response.body.getReader();
    await failsWith('TypeError', () => response.text());
    reader.releaseLock();
    equal(await response.text(), TEXT);
  },
  async 'a body that is being consumed is locked to programs'() {
    const stream = new ReadableStream();
    new Response(stream).text();
    await delay(0);
    ok(stream.locked, 'locked');
    await failsWith('TypeError', () => stream.getReader());
    await failsWith('TypeError', stream.cancel());
  },
  async 'a body can be cancelled during a read'() {
    for (const body of ['one', '']) {
      const reader = new Response(body).body.getReader();
      reader.read();
      await reader.cancel();
      await delay(5);
    }
  },
  async 'a stream that ended before the host saw it ends there in the same way'() {
    equal(await new Response(streamOf([])).text(), '');
    const failed = new ReadableStream({ start: controller => controller.error('broken') });
    equal(await failureOf(new Response(failed).text()), 'broken');
  },
  async 'what is left of a stream is transferred'() {
    const stream = streamOf(WORDS);
    const reader = stream.getReader();
    await reader.read();
    reader.releaseLock();
    equal(await chunksOf(transferred(stream)), WORDS.slice(1));
  },
  async "the host's pipe takes no chunk for a destination that is closing"() {
    const { body } = new Response(TEXT);
    const closing = new WritableStream({ close: () => delay(20) });
    closing.close();
    await failureOf(body.pipeTo(closing, { preventCancel: true }));
    equal(await textOf(body), TEXT);
  },
  async "a destination is a program's again after the host's pipe"() {
    const sink = recorder();
    await new Response(WORDS[0]).body.pipeTo(sink.stream, { preventCancel: true, preventClose: true });
    await streamOf([encode(WORDS[1])]).pipeTo(sink.stream, { preventClose: true });
    const writer = sink.stream.getWriter();
    await Promise.all([writer.write(encode(WORDS[2])), writer.close()]);
    equal([await textOf(streamOf(sink.chunks)), sink.ends], [TEXT, ['close']]);
  },
  async 'a transferred transform gives what it enqueued before any write'() {
    const stream = new TransformStream({ start: controller => controller.enqueue('first'), cancel() {} });
    const { readable } = transferred(stream);
    ok(stream.readable.locked && stream.writable.locked, 'both sides are locked');
    equal((await readable.getReader().read()).value, 'first');
  },
  async 'a transform is transferred after its sides are released, and not before'() {
    const stream = new TransformStream({ cancel() {} });
    for (const lock of [() => stream.readable.getReader(), () => stream.writable.getWriter()]) {
      const held = lock();
      await failsWith('DataCloneError', () => transferred(stream));
      held.releaseLock();
    }
    equal(await chunksOf(streamOf(WORDS).pipeThrough(transferred(stream))), WORDS);
  },
  async 'a transferred transform keeps the room that its readable strategy gives'() {
    const { readable, writable } = transferred(new TransformStream({}, {}, { highWaterMark: 20 }));
    const numbers = Array.from({ length: 10 }, (_, index) => index);
    await streamOf(numbers).pipeTo(writable);
    equal(await chunksOf(readable), numbers);
  },
  async 'a new transform is transferred by any iterable'() {
    const stream = new TransformStream({ start: controller => controller.enqueue('first'), cancel() {} });
    const { readable } = structuredClone(stream, { transfer: new Set([stream]) });
    equal((await readable.getReader().read()).value, 'first');
  },
  async "a transform's writable side can be asked for after a pipe has used it"() {
    for (const pair of [new TransformStream(), new TextEncoderStream()]) {
      const output = streamOf(WORDS).pipeThrough(pair);
      ok(pair.writable.locked && pair.writable === pair.writable, 'one stream, locked');
      await failureOf(() => transferred(pair.writable));
      equal(await textOf(output), TEXT);
      await until(() => !pair.writable.locked);
      await pair.writable.getWriter().closed;
    }
  },
  async "a pipe asks once for a pair's writable side, and a subclass may answer"() {
    const inner = new TransformStream();
    let asked = 0;
    class Pair extends TransformStream {
      get writable() {
        asked++;
        return inner.writable;
      }
    }
    new Response(TEXT).body.pipeThrough(new Pair());
    equal([await textOf(inner.readable), asked], [TEXT, 1]);
  },
  async "the host's pipe takes no chunk for a destination that is closing behind a write"() {
    const sink = recorder(WritableStream, { write: () => delay(20) });
    const writer = sink.stream.getWriter();
    writer.write('first');
    writer.close();
    writer.releaseLock();
    await delay(0);
    const { body } = new Response(TEXT);
    await failureOf(body.pipeTo(sink.stream, { preventCancel: true }));
    equal(await textOf(body), TEXT);
  },
  async "aborting the host's pipe reaches a sink that is busy"() {
    const sink = recorder(WritableStream, { write: () => delay(10) });
    const controller = new AbortController();
    const { body } = new Response(new ReadableStream({ start: source => source.enqueue(encode(TEXT)) })).clone();
    const piping = body.pipeTo(sink.stream, { preventCancel: true, signal: controller.signal });
    await until(() => sink.chunks.length);
    controller.abort('enough');
    equal([await failureOf(piping), sink.ends], ['enough', ['abort: enough']]);
  },
  async "a closed stream of the host's pipes into a closed destination"() {
    const { body } = new Response(TEXT);
    const destination = new WritableStream();
    await Promise.all([body.cancel(), destination.close()]);
    equal(await body.pipeTo(destination), undefined);
  },
  async 'null stands for a callback that is left out'() {
    const stream = new ReadableStream({ start: controller => controller.close(), pull: null, cancel: false });
    await stream.pipeThrough(new TransformStream({ flush: null })).pipeTo(new WritableStream({ write: null }));
    await until(() => !stream.locked);
  },
  async 'a home-made signal aborts a pipe'() {
    const signal = Object.assign(new EventTarget(), { aborted: false });
    const piping = new ReadableStream().pipeTo(new WritableStream(), { signal });
    Object.assign(signal, { aborted: true }).dispatchEvent(new Event('abort'));
    await failsWith('AbortError', piping);
  },
  async 'a subclass of Response keeps its own body'() {
    class Lazy extends Response {
      get body() {
        return 'mine';
      }
    }
    equal(new Lazy(TEXT).body, 'mine');
  },
  async 'cancelling both copies of a cloned body cancels its source'() {
    const source = counter();
    const response = new Response(source.stream);
    const clone = response.clone();
    await Promise.all([response.body.cancel('a'), clone.body.cancel('b')]);
    await until(() => source.cancels.length);
  },
  async "the classes' methods work on the streams and readers that the host makes"() {
    const { body } = new Response(TEXT);
    ok(Object.getPrototypeOf(body) === ReadableStream.prototype && body.constructor === ReadableStream, 'one class');
    const reader = ReadableStream.prototype.getReader.call(new Blob([TEXT]).stream());
    equal((await ReadableStreamDefaultReader.prototype.read.call(reader)).value.length, TEXT.length);
  },
};
