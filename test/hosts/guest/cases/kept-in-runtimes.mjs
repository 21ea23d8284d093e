// As kept.mjs, for what only Node, Bun and Deno have.
/* global Bun, Deno */

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import nodeStream, { Duplex, PassThrough, Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { finished, pipeline } from 'node:stream/promises';
import * as web from 'node:stream/web';
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import { TEXT, WORDS, counter, encode, equal, failsWith, failureOf, joinText, ok, recorder } from '../check.mjs';
import { delay, streamOf, textOf, until, upperCase, wordStream } from '../check.mjs';
import { throughEachKind } from '../kinds.mjs';

async function withFile(use) {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-'));
  try {
    await use(join(folder, 'file'));
    return readFileSync(join(folder, 'file'), 'utf8');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const textAt = async port => (await fetch(`http://127.0.0.1:${port}/`)).text();
const nodeWords = () => Readable.from(WORDS.map(encode));

export default {
  ...throughEachKind({
    'Readable.fromWeb': stream => text(Readable.fromWeb(stream)),
    'Readable.from': stream => text(Readable.from(stream)),
    'Duplex.from': stream => text(Duplex.from(stream)),
    'stream/consumers': stream => text(stream),
    writeFile: stream => withFile(path => writeFile(path, stream)),
    async pipeline(stream) {
      const sink = recorder();
      await pipeline(stream, new PassThrough(), new TransformStream(), sink.stream);
      return joinText(sink.chunks);
    },
    'a transform of node:stream/web': stream => textOf(stream.pipeThrough(new web.TransformStream())),
    async 'a worker thread'(stream) {
      const echo = `const { parentPort: port } = require('node:worker_threads');
        port.once('message', async stream => port.postMessage(await new Response(stream).text()));`;
      const worker = new Worker(echo, { eval: true });
      try {
        worker.postMessage(stream, [stream]);
        return await new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject));
      } finally {
        worker.terminate();
      }
    },
    'a Proxy around it': stream => new Response(new Proxy(stream, {})).text(),
    'a Proxy around it, piped to another': stream =>
      textOf(new Proxy(stream, {}).pipeThrough(new Proxy(new TransformStream(), {}))),
    "a reader of node:stream/web's class": stream =>
      textOf({ getReader: () => new web.ReadableStreamDefaultReader(stream) }),
    async "Bun's readMany()"(stream) {
      const reader = stream.getReader();
      const chunks = [];
      for (let result; !(result = await reader.readMany()).done;) chunks.push(...result.value);
      return joinText(chunks);
    },
    'Bun.readableStreamToText': stream => Bun.readableStreamToText(stream),
    "Bun's text()": stream => stream.text(),
    'Bun.write': stream => withFile(path => Bun.write(path, new Response(stream))),
    'Bun.spawn': stream => textOf(Bun.spawn(['cat'], { stdin: stream }).stdout),
    async 'Bun.serve'(stream) {
      const server = Bun.serve({ hostname: '127.0.0.1', port: 0, fetch: () => new Response(stream) });
      return textAt(server.port).finally(() => server.stop());
    },
    'Deno.writeFile': stream => withFile(path => Deno.writeFile(path, stream)),
    "a Deno file's writable": stream => withFile(async path => stream.pipeTo((await Deno.create(path)).writable)),
    async 'Deno.serve'(stream) {
      const server = Deno.serve({ hostname: '127.0.0.1', port: 0, onListen() {} }, () => new Response(stream));
      return textAt(server.addr.port).finally(() => server.shutdown());
    },
  }),

  async "the globals and node:stream/web recognise each other's objects"() {
    for (const name of ['ReadableStream', 'WritableStream', 'TransformStream', 'TextDecoderStream']) {
      ok(new web[name]() instanceof globalThis[name] && new globalThis[name]() instanceof web[name], name);
    }
    const { stream, controller } = counter();
    ok(controller instanceof web.ReadableStreamDefaultController, 'a controller');
    ok(stream.getReader() instanceof web.ReadableStreamDefaultReader, 'a reader');
  },
  async 'a Proxy stands for a reader, a writer and a controller'() {
    const [source, sink] = [counter(), recorder()];
    new Proxy(source.controller, {}).enqueue('a');
    const { value } = await new Proxy(source.stream.getReader(), {}).read();
    await new Proxy(sink.stream.getWriter(), {}).write(value);
    equal(sink.chunks, ['a']);
  },
  async 'every kind of object can be inspected'() {
    const { stream, controller } = counter();
    const bytes = new ReadableStream({ type: 'bytes' });
    const strategy = new CountQueuingStrategy({ highWaterMark: 1 });
    const locks = [stream.getReader(), bytes.getReader({ mode: 'byob' }), new WritableStream().getWriter()];
    for (const object of [controller, strategy, ...locks, new TransformStream(), new TextDecoderStream()]) {
      ok(inspect(object).includes(object.constructor.name), object.constructor.name);
    }
  },
  async "Bun's direct streams work"() {
    const pull = controller => (controller.write(TEXT), controller.close());
    equal(await new Response(new ReadableStream({ type: 'direct', pull })).text(), TEXT);
  },
  async 'finished() watches a locked stream'() {
    const stream = wordStream();
    await Promise.all([textOf(stream), finished(stream)]);
  },
  async 'addAbortSignal errors a stream that is being written to'() {
    const controller = new AbortController();
    const writer = nodeStream.addAbortSignal(controller.signal, new WritableStream()).getWriter();
    await writer.write('a');
    controller.abort();
    await failsWith('AbortError', writer.closed);
  },
  async 'Writable.fromWeb takes a WritableStream'() {
    const sink = recorder();
    await pipeline(nodeWords(), Writable.fromWeb(sink.stream));
    equal([joinText(sink.chunks), sink.ends], [TEXT, ['close']]);
  },
  'Duplex.fromWeb takes a TransformStream': async () =>
    equal(await text(nodeWords().pipe(Duplex.fromWeb(upperCase()))), TEXT.toUpperCase()),
  'Duplex.from takes a TransformStream': async () =>
    equal(await text(nodeWords().pipe(Duplex.from(upperCase()))), TEXT.toUpperCase()),
  'compose takes a TransformStream': async () =>
    equal(await text(nodeStream.compose(nodeWords(), upperCase())), TEXT.toUpperCase()),
  async 'toWeb gives streams that work with the globals'() {
    const { readable, writable } = Duplex.toWeb(new PassThrough());
    ok(readable instanceof ReadableStream && writable instanceof WritableStream, 'instanceof');
    const output = wordStream().pipeThrough({ readable, writable }).pipeThrough(upperCase());
    equal(await textOf(output), TEXT.toUpperCase());
  },
  "a file handle's stream pipes through a TransformStream": () =>
    withFile(async path => {
      writeFileSync(path, TEXT);
      const file = await open(path);
      equal(await textOf(file.readableWebStream().pipeThrough(upperCase())), TEXT.toUpperCase());
      await file.close();
    }),
  async 'finished() hears of a close and of an error'() {
    const [readable, sink, source] = [wordStream(), recorder(), counter()];
    await Promise.all([finished(readable), finished(sink.stream), readable.pipeTo(sink.stream)]);
    const failure = failureOf(finished(source.stream));
    source.controller.error(new Error('broken'));
    equal((await failure).message, 'broken');
  },
  async 'a transform whose side finished() is watching can be piped through'() {
    const transform = upperCase();
    const [, output] = await Promise.all([finished(transform.writable), textOf(wordStream().pipeThrough(transform))]);
    equal(output, TEXT.toUpperCase());
  },
  async 'inspecting a stream leaves it as it was'() {
    const stream = wordStream();
    ok(/ReadableStream/.test(inspect(stream)), 'named');
    equal(await textOf(stream), TEXT);
  },
  async 'addAbortSignal errors a stream'() {
    const controller = new AbortController();
    const reader = nodeStream.addAbortSignal(controller.signal, new ReadableStream()).getReader();
    controller.abort();
    await failsWith('AbortError', reader.read());
  },
  async 'addAbortSignal reaches the source of a stream that the host has read and that is now piped'() {
    const source = counter();
    const reader = new web.ReadableStreamDefaultReader(source.stream);
    await reader.read();
    reader.releaseLock();
    const controller = new AbortController();
    nodeStream.addAbortSignal(controller.signal, source.stream);
    const piping = source.stream.pipeTo(recorder(WritableStream, { write: () => controller.abort() }).stream);
    await failsWith('AbortError', piping);
    await failsWith('AbortError', finished(source.stream));
  },
  async 'an abort through the host waits for the write in progress, and fulfils'() {
    const sink = recorder(WritableStream, { write: () => delay(10) });
    const writer = new web.WritableStreamDefaultWriter(sink.stream);
    writer.write('first');
    await until(() => sink.chunks.length);
    await writer.abort('enough');
    equal(sink.ends, ['abort: enough']);
  },
  async "a close is heard after the host's BYOB read was given up"() {
    let controller;
    const stream = new ReadableStream({ type: 'bytes', start: given => void (controller = given) });
    const reader = new web.ReadableStreamBYOBReader(stream);
    const abandoned = failureOf(reader.read(new Uint8Array(8)));
    await delay(0);
    reader.releaseLock();
    await abandoned;
    const reading = stream.getReader().read();
    controller.close();
    ok((await reading).done, 'done');
  },
  async 'finished() fulfils when a close outlasts an abort'() {
    let isClosing = false;
    const stream = new WritableStream({ close: () => ((isClosing = true), delay(10)) });
    const ending = Promise.all([finished(stream), stream.close()]);
    await until(() => isClosing);
    await stream.abort('too late');
    equal(await ending, [undefined, undefined]);
  },
  async 'a BYOB read into a Buffer gives a Buffer'() {
    const reader = wordStream({ type: 'bytes' }).getReader({ mode: 'byob' });
    equal((await reader.read(Buffer.alloc(3))).value.toString(), 'one');
  },
  async 'text streams are stages of a pipeline'() {
    const sink = recorder();
    await pipeline(Readable.from(WORDS), new TextEncoderStream(), new TextDecoderStream(), sink.stream);
    equal(joinText(sink.chunks), TEXT);
  },
  async "Bun's readMany() gives the queue at once, and its fetch keeps preconnect"() {
    const reader = streamOf(WORDS).getReader();
    equal(reader.readMany().value, WORDS);
    ok((await reader.readMany()).done, 'done');
    equal(typeof fetch.preconnect, 'function');
  },
  async 'isDisturbed, isReadable and isErrored answer'() {
    const { stream, controller } = counter();
    const answers = () => ['isDisturbed', 'isReadable', 'isErrored'].map(name => !!nodeStream[name](stream));
    equal(answers(), [false, true, false]);
    await stream.getReader().read();
    controller.error(new Error('broken'));
    equal(answers(), [true, false, true]);
  },
  async 'destroying a Readable cancels the stream it was made from'() {
    const source = counter();
    Readable.fromWeb(source.stream, { objectMode: true }).destroy();
    await until(() => source.cancels.length);
  },
};
