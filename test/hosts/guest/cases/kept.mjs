// What only some hosts can do. A case has to pass after the script wherever it passes without it.

import { TEXT, WORDS, chunksOf, counter, delay, encode, equal, failsWith, failureOf, get, ok } from '../check.mjs';
import { nextMessage, recorder, server, streamOf, textOf, until, upperCase } from '../check.mjs';
import { wordStream } from '../check.mjs';
import { throughEachKind } from '../kinds.mjs';

const post = body => ({ method: 'POST', body, duplex: 'half' });
const transferred = value => structuredClone(value, { transfer: [value] });

async function throughPort(message, transfer) {
  const { port1, port2 } = new MessageChannel();
  try {
    port1.postMessage(message, transfer);
    return (await nextMessage(port2)).data;
  } finally {
    port2.close();
  }
}

export default {
  ...throughEachKind({
    Response: stream => new Response(stream).text(),
    'Response, for a Blob': async stream => (await new Response(stream).blob()).text(),
    async 'Response, with a clone'(stream) {
      const response = new Response(stream);
      const clone = response.clone();
      equal(await textOf(response.body), TEXT);
      return clone.text();
    },
    Request: stream => new Request(server.origin, post(stream)).text(),
    'Request, with a clone': stream => new Request(server.origin, post(stream)).clone().text(),
    'Request, copied': stream => new Request(new Request(server.origin, post(stream))).text(),
    'Request, as options': stream => new Request(server.origin, new Request(server.origin, post(stream))).text(),
    'Request, in frozen options': stream => new Request(server.origin, Object.freeze(post(stream))).text(),
    'Request, in inherited options': stream => new Request(server.origin, Object.create(post(stream))).text(),
    fetch: async stream => (await get('/echo', post(stream))).text(),
    'fetch, in a Request': async stream => (await fetch(new Request(`${server.origin}/echo`, post(stream)))).text(),
    structuredClone: stream => textOf(transferred(stream)),
    'a MessagePort': async stream => textOf(await throughPort(stream, [stream])),
    async 'a MessagePort, deep in a message'(stream) {
      const message = { list: [new Map([['key', new Set([stream])]])], date: new Date(5), again: stream };
      message.self = message;
      const copy = await throughPort(message, { transfer: [stream] });
      ok(copy.self === copy && +copy.date === 5 && copy.list[0].get('key').has(copy.again), 'the shape is kept');
      return textOf(copy.again);
    },
  }),

  async 'a Response keeps the stream it was given, unlocked and unread'() {
    const source = counter();
    const response = new Response(source.stream);
    await delay(10);
    equal([response.body === source.stream, source.stream.locked, source.pulls], [true, false, 0]);
  },
  async 'a stream given to a Response can still be read directly'() {
    const stream = wordStream();
    const response = new Response(stream);
    equal([await textOf(stream), response.bodyUsed], [TEXT, true]);
  },
  async 'a Response refuses a locked stream, and one that has been read'() {
    const stream = wordStream();
    const reader = stream.getReader();
    await failsWith('TypeError', () => new Response(stream));
    await reader.read();
    reader.releaseLock();
    await failsWith('TypeError', () => new Response(stream));
  },
  async 'a Response passes on the error of its stream'() {
    const stream = new ReadableStream({ pull: controller => controller.error('broken') });
    equal(await failureOf(new Response(stream).text()), 'broken');
  },
  async 'a Response and a Request take every other body'() {
    equal([await new Response('a').text(), new Response().body, new Response(null).body], ['a', null, null]);
    equal(await (await get('/echo', { method: 'POST', body: encode('b') })).text(), 'b');
    equal(await Response.json(1).text(), '1');
    await failsWith('TypeError', () => new Request());
    await failsWith('TypeError', fetch());
  },
  async 'fetch follows a redirect with a body, and reads data: and blob: URLs'() {
    equal(await (await get('/moved', { method: 'POST', body: 'a' })).text(), 'a');
    equal(await (await fetch('data:,b')).text(), 'b');
    equal(await (await fetch(URL.createObjectURL(new Blob(['c'])))).text(), 'c');
  },
  async 'a form is sent and parsed'() {
    const form = new FormData();
    form.append('file', new Blob(WORDS));
    equal(await (await new Response(form).formData()).get('file').text(), TEXT);
  },
  async 'fetch rejects, and does not throw, for bad options'() {
    const stream = wordStream();
    stream.getReader();
    await failureOf(get('/echo', post(stream)));
    const options = Object.defineProperty({}, 'body', { get: () => ok(false, 'a body') });
    await failureOf(get('/echo', options));
  },
  async 'only the options that the host knows are read'() {
    const options = Object.defineProperty(post(wordStream()), 'unknown', {
      enumerable: true,
      get: () => ok(false, 'unread'),
    });
    equal(new Request(server.origin, options).method, 'POST');
  },
  async 'Response can be extended, and recognises what fetch gives'() {
    class Reply extends Response {}
    const reply = new Reply(wordStream(), { status: 201 });
    equal([reply instanceof Reply, reply.status, await reply.text()], [true, 201, TEXT]);
    const response = await get('/words');
    ok(response instanceof Response && response.constructor === Response, 'an instance');
    equal([Response.name, fetch.name, await response.text()], ['Response', 'fetch', TEXT]);
  },
  async 'an ordinary stream gives no BYOB reader'() {
    for (const stream of [wordStream(), wordStream().tee()[0], new TextDecoderStream().readable]) {
      await failsWith('TypeError', () => stream.getReader({ mode: 'byob' }));
    }
  },
  async 'a body is used once it is piped'() {
    const response = new Response(TEXT);
    response.body.pipeThrough(new TransformStream());
    await until(() => response.bodyUsed);
  },
  async 'WebAssembly compiles a Response made of a stream'() {
    const stream = streamOf([new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])]);
    await WebAssembly.compileStreaming(new Response(stream, { headers: { 'content-type': 'application/wasm' } }));
  },

  async 'a transferred stream is locked, and hears of a cancel'() {
    const source = counter();
    const copy = transferred(source.stream);
    ok(source.stream.locked && copy instanceof ReadableStream, 'locked here, and a stream there');
    await copy.cancel('why');
    await until(() => source.cancels.length);
    equal(source.cancels, ['why']);
  },
  async 'a fetched body is transferred'() {
    equal(await textOf(transferred((await get('/words')).body)), TEXT);
  },
  async 'a WritableStream is transferred'() {
    const sink = recorder();
    await streamOf(WORDS).pipeTo(transferred(sink.stream));
    await until(() => sink.ends.length);
    equal([sink.chunks, sink.ends], [WORDS, ['close']]);
  },
  async 'a TransformStream is transferred'() {
    const withCancel = new TransformStream({ cancel() {} });
    const output = streamOf(WORDS).pipeThrough(transferred(upperCase())).pipeThrough(transferred(withCancel));
    equal(await textOf(output), TEXT.toUpperCase());
  },
  async 'a TransformStream whose sides have been looked at is transferred'() {
    const stream = new TransformStream();
    ok(!stream.readable.locked && !stream.writable.locked, 'unlocked');
    equal(await chunksOf(streamOf(WORDS).pipeThrough(transferred(stream))), WORDS);
  },
  async 'a locked stream is not transferred'() {
    const stream = wordStream();
    stream.getReader();
    await failsWith('DataCloneError', () => transferred(stream));
  },
  async 'a stream is still whole after a transfer that failed'() {
    const stream = wordStream();
    await failsWith('DataCloneError', () => structuredClone([stream, () => {}], { transfer: [stream] }));
    equal(await textOf(stream), TEXT);
  },
  async 'buffers are transferred as before'() {
    const [first, second] = [new ArrayBuffer(1), new ArrayBuffer(2)];
    const copies = [transferred(first), await throughPort(second, [second])];
    equal(
      [first, second, ...copies].map(({ byteLength }) => byteLength),
      [0, 0, 1, 2],
    );
  },
};
