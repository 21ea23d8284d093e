// sendStream and receiveStream.

import { receiveStream, sendStream, toNative } from '../../../../dist/interop.mjs';
import * as own from '../../../../dist/ponyfill.mjs';
import { TEXT, WORDS, chunksOf, counter, delay, encode, equal, failsWith, failureOf, get, ok } from '../check.mjs';
import { streamOf, textByBYOB, textOf, until } from '../check.mjs';

function carry(stream, sendOptions, receiveOptions) {
  const { port1, port2 } = new MessageChannel();
  const sent = sendStream(stream, port1, sendOptions);
  return { port1, sent, received: receiveStream(port2, receiveOptions) };
}

export default {
  async 'chunks and the close get across, and the source is unlocked'() {
    for (const Class of [ReadableStream, own.ReadableStream]) {
      const chunks = [...WORDS, { a: [1] }, undefined];
      const stream = streamOf(chunks, { Class });
      const { sent, received } = carry(stream);
      equal([await chunksOf(received), await sent, stream.locked], [chunks, undefined, false]);
    }
  },
  'a fetched body gets across': async () => equal(await textOf(carry((await get('/words')).body).received), TEXT),
  async 'more chunks than are ever asked for at once get across in order'() {
    const numbers = Array.from({ length: 2500 }, (_, index) => index);
    equal(await chunksOf(carry(streamOf(numbers), {}, { highWaterMark: Infinity }).received), numbers);
  },
  async 'the source is read no further than the receiver has room for'() {
    for (const highWaterMark of [0, 3]) {
      const source = counter(own.ReadableStream);
      const { sent, received } = carry(source.stream, {}, { highWaterMark });
      const reader = received.getReader();
      equal(
        (await Promise.all([reader.read(), reader.read()])).map(({ value }) => value),
        [0, 1],
      );
      await until(() => source.pulls >= 2 + highWaterMark);
      await delay(30);
      equal(source.pulls, 2 + highWaterMark);
      await Promise.all([failureOf(sent), reader.cancel()]);
    }
  },
  async 'a cancel reaches the source, and waits for it'() {
    let reason;
    const { sent, received } = carry(new ReadableStream({ cancel: given => delay(10).then(() => (reason = given)) }));
    const failure = failureOf(sent);
    await received.cancel('why');
    equal([reason, await failure], ['why', 'why']);
  },
  async 'a failure to cancel comes back'() {
    const { sent, received } = carry(new ReadableStream({ cancel: () => Promise.reject('no') }));
    equal(await Promise.all([failureOf(sent), failureOf(received.cancel('why'))]), ['why', 'no']);
  },
  async 'an error gets across with its name and message, after the chunk before it'() {
    const named = Object.assign(new Error('broken'), { name: 'OwnError', retry() {} });
    for (const error of [new RangeError('broken'), new DOMException('broken', 'AbortError'), named]) {
      const pull = controller => (controller.enqueue('last'), controller.error(error));
      const { sent, received } = carry(new own.ReadableStream({ pull }, { highWaterMark: 0 }));
      const failure = failureOf(sent);
      const reader = received.getReader();
      equal((await reader.read()).value, 'last');
      const { name, message } = await failureOf(reader.read());
      equal([name, message, (await failure) === error], [error.name, 'broken', true]);
    }
  },
  async 'a reason that cannot be cloned still fails the stream'() {
    const { sent, received } = carry(new ReadableStream({ start: controller => controller.error(() => {}) }));
    await Promise.all([failureOf(sent), failsWith('DataCloneError', chunksOf(received))]);
  },
  async 'a chunk that cannot be cloned fails both ends, and cancels the source'() {
    let reason;
    const stream = new ReadableStream({ pull: c => c.enqueue(() => {}), cancel: given => void (reason = given) });
    const { sent, received } = carry(stream);
    await Promise.all([sent, chunksOf(received)].map(end => failsWith('DataCloneError', end)));
    equal(reason.name, 'DataCloneError');
  },
  async 'buffers are moved on request, and bytes can be read into a buffer'() {
    const chunks = ['one ', '', 'two three'].map(encode);
    const { received } = carry(streamOf(chunks), { transfer: chunk => [chunk.buffer] }, { type: 'bytes' });
    equal([await textByBYOB(received.getReader({ mode: 'byob' })), chunks[0].length], [TEXT, 0]);
  },
  async 'a byte stream that is sent other chunks fails both ends'() {
    const { sent, received } = carry(counter().stream, {}, { type: 'bytes' });
    await Promise.all([sent, chunksOf(received)].map(end => failsWith('TypeError', end)));
  },
  async 'a Response reads the received bytes, or says that it needs toNative'() {
    const { received } = carry(streamOf(WORDS.map(encode)));
    let response;
    try {
      response = new Response(received);
    } catch (error) {
      ok(globalThis.location && error instanceof TypeError && /toNative/.test(error.message), error);
      response = new Response(toNative(received));
    }
    equal(await response.text(), TEXT);
  },
  async 'a stream that has ended reaches a receiver that comes late'() {
    // This changes how Deno's ports close.
    if (globalThis.Deno) await import('node:worker_threads');
    for (const wait of [() => {}, () => delay(20)]) {
      for (const end of ['close', 'error']) {
        const { port1, port2 } = new MessageChannel();
        const stream = new own.ReadableStream({ start: controller => controller[end]('early') });
        await sendStream(stream, port1).then(wait, wait);
        equal(await chunksOf(receiveStream(port2)).catch(error => error), end === 'close' ? [] : 'early');
      }
    }
  },
  async 'a stray message fails both ends'() {
    const { port1, sent, received } = carry(new ReadableStream());
    port1.postMessage('hello');
    for (const { message } of await Promise.all([sent, chunksOf(received)].map(failureOf))) {
      ok(/a channel of its own/.test(message), message);
    }
  },
  async 'bad arguments are refused, and the stream is left unlocked'() {
    const { port1 } = new MessageChannel();
    const stream = streamOf(WORDS);
    await failsWith('TypeError', sendStream(stream, {}));
    await failsWith('TypeError', sendStream([], port1));
    await failsWith('TypeError', () => receiveStream());
    await failsWith('RangeError', () => receiveStream(port1, { highWaterMark: -1 }));
    equal(await chunksOf(stream), WORDS);
    port1.close();
  },
};
