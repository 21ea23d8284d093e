// As kept.mjs, for what only browsers have.

import { toNative } from '../../../../dist/interop.mjs';
import { TEXT, equal, nextMessage, ok, textOf, until } from '../check.mjs';
import { throughEachKind } from '../kinds.mjs';

function addFrame(attributes) {
  return new Promise(resolve => {
    const frame = Object.assign(document.createElement('iframe'), attributes, { onload: () => resolve(frame) });
    document.body.append(frame);
  });
}

export default {
  async "a window's postMessage takes a transform that another frame has read"() {
    const { contentWindow } = await addFrame({ srcdoc: '' });
    const start = controller => ['first', 'second'].forEach(word => controller.enqueue(word));
    const stream = new TransformStream({ start, cancel() {} });
    const reader = new contentWindow.ReadableStreamDefaultReader(stream.readable);
    await reader.read();
    reader.releaseLock();
    window.postMessage(stream, '*', [stream]);
    equal((await (await nextMessage(window)).data.readable.getReader().read()).value, 'second');
  },
  async "a window's postMessage takes a new transform with what it has enqueued"() {
    const start = controller => controller.enqueue('first');
    const stream = new TransformStream({ start, cancel() {} }, {}, { highWaterMark: 2 });
    window.postMessage(stream, '*', [stream]);
    equal((await (await nextMessage(window)).data.readable.getReader().read()).value, 'first');
  },
  ...throughEachKind({
    async 'a Worker'(stream) {
      const worker = new Worker('echo-worker.js');
      try {
        worker.postMessage(stream, [stream]);
        return (await nextMessage(worker)).data;
      } finally {
        worker.terminate();
      }
    },
    async "a window's postMessage"(stream) {
      window.postMessage({ stream }, '*', [stream]);
      return textOf((await nextMessage(window)).data.stream);
    },
    async "another frame's Response"(stream) {
      const { contentWindow } = await addFrame({ srcdoc: '' });
      return new contentWindow.Response(stream).text();
    },
    async "another frame's Response, through toNative"(stream) {
      const { contentWindow } = await addFrame({ srcdoc: '' });
      return new contentWindow.Response(toNative(stream)).text();
    },
    async 'a Cache'(stream) {
      const cache = await caches.open('test');
      await cache.put('/cached', new Response(stream));
      return (await cache.match('/cached')).text();
    },
    async 'a file'(stream) {
      const file = await (await navigator.storage.getDirectory()).getFileHandle('test', { create: true });
      const writable = await file.createWritable();
      ok(writable instanceof WritableStream, 'instanceof');
      await stream.pipeTo(writable);
      return textOf((await file.getFile()).stream());
    },
  }),

  async 'a message from a frame names the frame as its source'() {
    ok(window.document, 'a window');
    const message = nextMessage(window);
    const frame = await addFrame({ srcdoc: '<script>parent.postMessage("hello", "*")</script>' });
    ok((await message).source === frame.contentWindow, 'the source is the frame');
  },
  async 'a service worker answers with a stream'({ scripts }) {
    ok(window.document, 'a window');
    const scope = `served-${Math.random()}/`;
    const registration = await navigator.serviceWorker.register(`service-worker.js?${scripts}`, { scope });
    await until(() => registration.active?.state === 'activated');
    equal((await addFrame({ src: scope })).contentDocument.body.textContent, TEXT);
    await registration.unregister();
  },
};
