/* global host */
// What the polyfill sends, seen through the members that before.js kept.

import { chunksOf, equal, failureOf, nextMessage, ok, streamOf, textOf } from '../../../hosts/guest/check.mjs';
import { eventOf, writeAll } from '../carry.mjs';
import { CHUNK, CLOSE, ERROR, PORT_COUNT, PULL, envelope } from '../version-1.mjs';

function messagesOf(port, count) {
  const messages = [];
  return new Promise(resolve => (port.onmessage = ({ data }) => messages.push(data) === count && resolve(messages)));
}

export default {
  async 'version 1 is read'() {
    const channels = Array.from({ length: PORT_COUNT + 1 }, () => new MessageChannel());
    const [, input, transformed, untransformed, output] = channels.map(({ port1 }) => port1);
    const sent = channels.map(({ port2 }) => port2);
    const { data, ports } = await eventOf(envelope(sent.slice(1)), sent);
    const transform = data.jobs.get('a');
    equal([Object.keys(data), data.error.message, ports.length], [['input', 'jobs', 'error'], 'failed', 1]);

    const text = textOf(data.input);
    equal(await messagesOf(input, 1), [PULL]);
    for (const message of [CHUNK, CLOSE]) input.postMessage(message);
    transformed.postMessage(ERROR);
    equal([await text, await failureOf(chunksOf(transform.readable))], ['a', 'why']);

    untransformed.postMessage(PULL);
    await Promise.all([writeAll(transform.writable, ['a']), data.error.cause.abort('why')]);
    equal([await messagesOf(untransformed, 2), await messagesOf(output, 1)], [[CHUNK, CLOSE], [ERROR]]);
  },
  async 'version 1 is sent'() {
    const [input, transform, output] = [streamOf([]), new TransformStream(), new WritableStream()];
    const message = { input, jobs: new Map([['a', transform]]), error: new Error('failed', { cause: output }) };
    const event = await eventOf(message, [input, transform, output]);
    const withoutErrors = value => JSON.stringify(value, (_, part) => (part instanceof Error ? part.message : part));
    equal(
      [withoutErrors(host.data.call(event)), host.ports.call(event).length],
      [withoutErrors(envelope(Array(PORT_COUNT).fill({}))), PORT_COUNT],
    );
  },
  async 'a later version, or a look-alike, arrives as it was sent'() {
    const ports = Array.from({ length: PORT_COUNT }, () => new MessageChannel().port1);
    const { help } = envelope();
    equal((await eventOf({ ...envelope(ports), millraceTransfer: 2 }, ports)).data.help, help);
    for (const fakes of [[], [1, 2, 3, 4]]) equal((await eventOf(envelope(fakes))).data.help, help);
    equal((await eventOf({ millraceTransfer: 1 })).data, { millraceTransfer: 1 });
  },
  async 'a message with no stream is not walked or wrapped'() {
    let reads = 0;
    const buffer = new ArrayBuffer(1);
    const event = await eventOf(Object.defineProperty({}, 'n', { get: () => ++reads, enumerable: true }), [buffer]);
    equal([host.data.call(event), reads, event.data === host.data.call(event)], [{ n: 1 }, 1, true]);
  },
  async 'the wrappers keep their names and lengths'() {
    const { postMessage } = MessagePort.prototype;
    equal([postMessage.name, postMessage.length], [host.postMessage.name, host.postMessage.length]);
    ok(postMessage !== host.postMessage, 'wrapped');
  },
  ...(globalThis.document && {
    async 'a bad target origin locks nothing'() {
      const stream = streamOf([]);
      equal(
        [(await failureOf(() => postMessage(stream, 'no origin', [stream]))).name, stream.locked],
        ['SyntaxError', false],
      );
    },
    async 'a receiver without the polyfill is told what to load'() {
      const [worker, stream] = [new Worker('peer.js'), streamOf([])];
      worker.postMessage({ stream }, [stream]);
      ok((await nextMessage(worker)).data.includes('millrace/polyfill/transfer'), 'the name is in the value');
      worker.terminate();
    },
  }),
};
