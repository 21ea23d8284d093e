// The other side: a frame, or a worker of any kind. It answers each request to whoever sent it.

self.importScripts?.('load.js');

const REQUESTS = {
  echo: ({ streams }) => [streams, streams],
  shout({ input, output }) {
    const transform = (text, controller) => controller.enqueue(text.toUpperCase());
    input.pipeThrough(new TransformStream({ transform })).pipeTo(output);
    return ['started', []];
  },
  flood({ count }, source) {
    while (count--) source.postMessage('plain', '*');
    return ['done', []];
  },
};

function answer({ data, source, target }) {
  const [reply, transfer] = REQUESTS[data.request]?.(data, source) ?? [JSON.stringify(data), []];
  (source ?? target).postMessage(reply, { transfer, targetOrigin: '*' });
}

self.onmessage = answer;
self.onconnect = ({ ports: [port] }) => (port.onmessage = answer);
