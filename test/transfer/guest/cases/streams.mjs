// How a transferred stream behaves. A host with transfer of its own passes these unaided, which checks the cases.

import { WORDS, chunksOf, counter, delay, encode, equal, failsWith } from '../../../hosts/guest/check.mjs';
import { failureOf, ok, recorder, streamOf, textOf, until, upperCase } from '../../../hosts/guest/check.mjs';
import { carry, writeAll } from '../carry.mjs';

const SHOUTED = WORDS.map(word => word.toUpperCase());

export default {
  async 'a readable stream gives its chunks, and the original is locked at once'() {
    const chunks = [...WORDS, { a: [1] }, undefined];
    const stream = streamOf(chunks);
    const arriving = carry(stream);
    ok(stream.locked, 'locked');
    equal([(await arriving).constructor === ReadableStream, await chunksOf(await arriving)], [true, chunks]);
  },
  "a Response's body can be sent, and a Response takes what arrives": async () =>
    equal(await new Response(await carry(new Response(encode('body')).body)).text(), 'body'),
  async 'a stream that has ended is read late'() {
    const failed = new ReadableStream({ start: controller => controller.error('early') });
    const streams = [streamOf([]), failed];
    const [empty, broken] = await carry(streams, streams);
    await delay(30);
    equal([await chunksOf(empty), await failureOf(chunksOf(broken))], [[], 'early']);
  },
  async 'the source is read one chunk ahead, and no further'() {
    const source = counter();
    const reader = (await carry(source.stream)).getReader();
    equal([(await reader.read()).value, (await reader.read()).value], [0, 1]);
    await until(() => source.pulls >= 3);
    await delay(30);
    equal(source.pulls, 3);
    await reader.cancel('enough');
    await until(() => source.cancels.length);
    equal(source.cancels, ['enough']);
  },
  async 'an error follows the chunk before it'() {
    const source = counter();
    const reader = (await carry(source.stream)).getReader();
    await until(() => source.pulls);
    source.controller.error('broken');
    equal([(await reader.read()).value, await failureOf(reader.read())], [0, 'broken']);
  },
  async 'a chunk that cannot be cloned fails both ends'() {
    let reason;
    const stream = new ReadableStream({ pull: c => c.enqueue(() => {}), cancel: given => void (reason = given) });
    ok(/DataCloneError/.test(await failureOf(chunksOf(await carry(stream)))), 'the receiver is told');
    equal((await until(() => reason), reason.name), 'DataCloneError');
  },
  async 'a writable stream takes chunks and the close'() {
    const sink = recorder();
    await writeAll(await carry(sink.stream), WORDS);
    await until(() => sink.ends.length);
    equal([sink.chunks, sink.ends], [WORDS, ['close']]);
  },
  async 'a write waits for a slow sink'() {
    let release;
    const sink = recorder(WritableStream, { write: () => release ?? new Promise(resolve => (release = resolve)) });
    const writer = (await carry(sink.stream)).getWriter();
    await writer.write('a');
    let isWritten = false;
    const second = writer.write('b').then(() => (isWritten = true));
    await until(() => release).then(() => delay(30));
    equal(isWritten, false);
    release();
    await second;
    await writer.close();
  },
  async "an abort reaches the sink, and the sink's error the writer"() {
    const sinks = [recorder(), recorder()];
    const streams = sinks.map(({ stream }) => stream);
    const [aborted, failing] = await carry(streams, streams);
    await aborted.abort('why');
    await until(() => sinks[0].ends.length);
    sinks[1].controller.error('full');
    const writer = failing.getWriter();
    equal([sinks[0].ends, await failureOf(writer.closed)], [['abort: why'], 'full']);
    await failsWith('TypeError', () => failing.getWriter());
  },
  async 'a transform stream transforms, by its own getters too'() {
    const stream = await carry(upperCase());
    const { get } = Object.getOwnPropertyDescriptor(TransformStream.prototype, 'readable');
    equal([stream instanceof TransformStream, get.call(stream) === stream.readable], [true, true]);
    equal(await chunksOf(streamOf(WORDS).pipeThrough(stream)), SHOUTED);
    equal(await chunksOf(streamOf(WORDS).pipeThrough(upperCase())), SHOUTED);
  },
  async 'a transformer that has cancel() can be sent'() {
    const stream = await carry(new TransformStream({ cancel() {} }));
    equal(await chunksOf(streamOf(WORDS).pipeThrough(stream)), WORDS);
  },
  async 'each kind can be sent onwards'() {
    const sink = recorder();
    let streams = [streamOf(WORDS), upperCase(), sink.stream];
    for (let hop = 0; hop < 3; hop++) streams = await carry(streams, streams);
    await streams[0].pipeThrough(streams[1]).pipeTo(streams[2]);
    await until(() => sink.ends.length);
    equal([sink.chunks, sink.ends], [SHOUTED, ['close']]);
  },
  async 'a subclass arrives as its base'() {
    class Words extends ReadableStream {
      get [Symbol.toStringTag]() {
        return 'Words';
      }
    }
    equal(await textOf(await carry(streamOf(['a'], { Class: Words }))), 'a');
  },
};
