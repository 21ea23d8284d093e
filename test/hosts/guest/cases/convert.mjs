// toNative and fromNative.

import { fromNative, toNative } from '../../../../dist/interop.mjs';
import * as own from '../../../../dist/ponyfill.mjs';
import { TEXT, WORDS, chunksOf, counter, delay, equal, failsWith, failureOf, ok, recorder } from '../check.mjs';
import { prefixed, streamOf, textByBYOB, textOf, upperCase, wordStream } from '../check.mjs';

function hasByteStreams(Class) {
  try {
    return !!new Class({ type: 'bytes' });
  } catch {
    return false;
  }
}

const casesFor = (convert, From, To) => ({
  async 'a readable is locked, and read only on demand'() {
    const source = counter(From.ReadableStream);
    const stream = convert(source.stream);
    ok(stream instanceof To.ReadableStream && source.stream.locked, 'converted and locked');
    await delay(5);
    equal(source.pulls, 0);
    const reader = stream.getReader();
    equal([(await reader.read()).value, (await reader.read()).value], [0, 1]);
    await delay(5);
    await reader.cancel('why');
    equal([source.pulls, source.cancels], [2, ['why']]);
  },
  async 'a readable gives its last chunk, and ends without a further read'() {
    const reader = convert(streamOf(['last'], { Class: From.ReadableStream })).getReader();
    equal((await reader.read()).value, 'last');
    await reader.closed;
  },
  async 'a readable passes on an error, and a failure to cancel'() {
    const source = counter(From.ReadableStream);
    const { closed } = convert(source.stream).getReader();
    source.controller.error('broken');
    equal(await failureOf(closed), 'broken');
    equal(await failureOf(convert(new From.ReadableStream({ cancel: () => Promise.reject('no') })).cancel()), 'no');
  },
  async 'a readable gives the chunk that came just before its error'() {
    const pull = controller => (controller.enqueue('last'), controller.error('broken'));
    const reader = convert(new From.ReadableStream({ pull }, { highWaterMark: 0 })).getReader();
    await delay(0);
    equal([(await reader.read()).value, await failureOf(reader.read())], ['last', 'broken']);
  },
  async 'a readable can be cancelled during a read'() {
    const reader = convert(new From.ReadableStream()).getReader();
    const read = reader.read();
    await delay(0);
    await reader.cancel();
    ok((await read).done, 'done');
  },
  async 'bytes stay bytes'() {
    if (!hasByteStreams(From.ReadableStream)) return ok(convert === fromNative, 'only a host can lack them');
    const bytes = () => convert(wordStream({ Class: From.ReadableStream, type: 'bytes' }));
    equal(await textOf(bytes()), TEXT);
    // A script that replaces the host's class keeps it under this symbol.
    if (!hasByteStreams(To.ReadableStream[Symbol.for('millrace')] ?? To.ReadableStream)) return;
    equal(await textByBYOB(bytes().getReader({ mode: 'byob' })), TEXT);
  },
  async 'a writable passes on writes, their pace and the close'() {
    let isWritten = false;
    const sink = recorder(From.WritableStream, { write: () => delay(5).then(() => (isWritten = true)) });
    const stream = convert(sink.stream);
    ok(stream instanceof To.WritableStream && sink.stream.locked, 'converted and locked');
    const writer = stream.getWriter();
    await writer.write('a');
    ok(isWritten, 'the write waited');
    await writer.close();
    equal([sink.chunks, sink.ends], [['a'], ['close']]);
  },
  async 'a writable passes on an abort, and an error'() {
    const [aborted, errored] = [recorder(From.WritableStream), recorder(From.WritableStream)];
    await convert(aborted.stream).abort('why');
    const { closed } = convert(errored.stream).getWriter();
    errored.controller.error('broken');
    equal([aborted.ends, await failureOf(closed)], [['abort: why'], 'broken']);
  },
  async 'a pair is converted'() {
    const pair = convert(upperCase(From.TransformStream));
    equal(await textOf(streamOf(WORDS, { Class: To.ReadableStream }).pipeThrough(pair)), TEXT.toUpperCase());
    ok(pair.readable instanceof To.ReadableStream && pair.writable instanceof To.WritableStream, 'both sides');
  },
  async 'a stream that needs no converting is returned'() {
    const stream = convert(streamOf(WORDS, { Class: From.ReadableStream }));
    ok(convert(stream) === stream, 'the same');
    equal(await chunksOf(stream), WORDS);
  },
  async 'what is locked, or not a stream, is refused and left as it was'() {
    const pair = new From.TransformStream();
    pair.writable.getWriter();
    for (const value of [pair, pair.writable, undefined, 'text', { getReader() {} }, { readable: pair.readable }]) {
      await failsWith('TypeError', () => convert(value));
    }
    ok(!pair.readable.locked, 'unlocked');
  },
});

export default {
  ...prefixed('toNative', casesFor(toNative, own, globalThis)),
  ...prefixed('fromNative', casesFor(fromNative, globalThis, own)),
  'a Response takes what toNative gives': async () =>
    equal(await new Response(toNative(wordStream({ Class: own.ReadableStream, type: 'bytes' }))).text(), TEXT),
};
