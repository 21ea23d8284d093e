// What needs threads, a host with no streams, or a view of the messages on the port.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import * as own from 'millrace';
import { fromNative, receiveStream, sendStream, toNative } from 'millrace/interop';
import { TEXT, chunksOf, counter, recorder, wordStream } from '../hosts/guest/check.mjs';
import { fromRoot } from '../hosts/hosts.mjs';

const runInNode = code => execFileSync(process.execPath, ['-e', code], { cwd: fromRoot(''), encoding: 'utf8' }).trim();

describe('millrace/interop in Node', function () {
  this.timeout(60_000);

  it('touches no global, and nor does the ponyfill', () => {
    const changed = runInNode(`
      const owners = () => [Object.prototype, ReadableStream, WritableStream, TransformStream, ReadableStream.prototype, WritableStream.prototype, Symbol];
      const snapshot = () => [Reflect.ownKeys(globalThis), owners().map(Object.getOwnPropertyDescriptors)];
      const before = snapshot();
      const { toNative } = require('millrace/interop');
      toNative(new (require('millrace').TransformStream)());
      console.log(!util.isDeepStrictEqual(snapshot(), before));`);
    assert.equal(changed, 'false');
  });

  it('says that a host without streams has nothing to convert to', () => {
    const message = runInNode(`
      delete globalThis.ReadableStream;
      try { require('millrace/interop').toNative(new (require('millrace').ReadableStream)()); }
      catch (error) { console.log(error.message); }`);
    assert.match(message, /no ReadableStream to convert to/);
  });

  it('gives Readable.fromWeb a stream that it takes', async () => {
    assert.equal(await text(Readable.fromWeb(toNative(wordStream({ Class: own.ReadableStream })))), TEXT);
  });

  for (const [convert, From] of [
    [toNative, own],
    [fromNative, globalThis],
  ]) {
    it(`${convert.name} asks a byte source for no more than the reader has room for`, async () => {
      const asked = [];
      function pull({ byobRequest }) {
        asked.push(byobRequest.view.byteLength);
        byobRequest.respond(byobRequest.view.byteLength);
      }
      const reader = convert(new From.ReadableStream({ type: 'bytes', pull })).getReader({ mode: 'byob' });
      await reader.read(new Uint8Array(3));
      await reader.read(new Uint16Array(4));
      assert.deepEqual(asked, [3, 8]);
    });

    it(`${convert.name} lets an abort interrupt the write in progress`, async () => {
      let hasBegun;
      const writing = new Promise(resolve => (hasBegun = resolve));
      const write = () => (hasBegun(), once(sink.controller.signal, 'abort'));
      const sink = recorder(From.WritableStream, { write });
      const writer = convert(sink.stream).getWriter();
      await Promise.all([writer.write('a'), writing.then(() => writer.abort('why'))]);
      assert.deepEqual(sink.ends, ['abort: why']);
    });
  }

  function sendingWorker(source) {
    const { port1, port2 } = new MessageChannel();
    const code = `
      const { ReadableStream } = require(${JSON.stringify(fromRoot('dist/ponyfill.js'))});
      const { sendStream } = require(${JSON.stringify(fromRoot('dist/interop.js'))});
      sendStream(${source}, require('node:worker_threads').workerData);`;
    return { port: port2, worker: new Worker(code, { eval: true, workerData: port1, transferList: [port1] }) };
  }

  it('carries a stream from another thread, which can then exit', async () => {
    const { port, worker } = sendingWorker('ReadableStream.from([1, 2, 3])');
    assert.deepEqual(await Promise.all([chunksOf(receiveStream(port)), once(worker, 'exit')]), [[1, 2, 3], [0]]);
  });

  it('fails the stream if the sending thread dies', async () => {
    const { port, worker } = sendingWorker('new ReadableStream({ start: controller => controller.enqueue(1) })');
    const reader = receiveStream(port).getReader();
    await reader.read();
    await Promise.all([assert.rejects(reader.read(), /closed before the stream ended/), worker.terminate()]);
  });

  it('fails either end if the other thread died before the call', async () => {
    const channels = [new MessageChannel(), new MessageChannel()];
    const theirs = channels.map(({ port2 }) => port2);
    const closed = channels.map(({ port1 }) => once(port1, 'close'));
    const worker = new Worker('', { eval: true, workerData: theirs, transferList: theirs });
    await Promise.all([once(worker, 'exit'), ...closed]);
    const source = counter();
    await assert.rejects(sendStream(source.stream, channels[0].port1), /closed before/);
    await assert.rejects(chunksOf(receiveStream(channels[1].port1)), /closed before/);
    assert.deepEqual([source.cancels.length, source.stream.locked], [1, false]);
  });

  it('takes a port that has been unreferenced, and leaves it so', async () => {
    const { port1, port2 } = new MessageChannel();
    port1.on('message', () => {}).unref();
    const sent = sendStream(wordStream(), port1);
    assert.equal(port1.hasRef(), false);
    assert.equal((await Promise.all([text(receiveStream(port2)), sent]))[0], TEXT);
  });

  it('cancels the source if the receiving port is closed', async () => {
    const { port1, port2 } = new MessageChannel();
    const source = counter();
    const sent = sendStream(source.stream, port1);
    port2.close();
    await assert.rejects(sent, error => error === source.cancels[0] && /closed before/.test(error.message));
  });

  it('speaks version 1 of its protocol, which other releases rely on', async () => {
    const { port1, port2 } = new MessageChannel();
    const messages = [];
    port2.on('message', message => messages.push(message)).postMessage({ millrace: 1, type: 'pull', value: 2 });
    await Promise.all([sendStream(own.ReadableStream.from(['a']), port1), once(port2, 'close')]);
    assert.deepEqual(messages, [
      { millrace: 1, type: 'chunk', value: 'a' },
      { millrace: 1, type: 'close', value: undefined },
    ]);
  });
});
