// Measures cells in Chromium. Its input is key presses sent over the DevTools protocol, which enter the browser where a
// keyboard's do; an event dispatched by the page itself would never wait.

import { once } from 'node:events';
import { createServer } from 'node:net';
import { launchBrowser, serve } from 'millrace-conformance/browsers';
import { root } from '../../runtimes.mjs';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function connectToPage(port, url) {
  const targets = await (await fetch(`http://127.0.0.1:${port}/json`)).json();
  const socket = new WebSocket(targets.find(target => target.url === url).webSocketDebuggerUrl);
  await once(socket, 'open');
  const replies = new Map();
  let nextId = 0;
  socket.onmessage = ({ data }) => {
    const reply = JSON.parse(data);
    replies.get(reply.id)?.(reply);
    replies.delete(reply.id);
  };
  return async (method, params) => {
    socket.send(JSON.stringify({ id: nextId, method, params }));
    const { result, error } = await new Promise(resolve => replies.set(nextId++, resolve));
    if (error || result.exceptionDetails) throw new Error(JSON.stringify(error ?? result.exceptionDetails));
    return result;
  };
}

async function measure(send, cell) {
  const press = () => send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'a', windowsVirtualKeyCode: 65 });
  const typing = setInterval(press, cell.inputMilliseconds);
  try {
    const expression = `measure(${JSON.stringify(cell)})`;
    return (await send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true })).result.value;
  } finally {
    clearInterval(typing);
  }
}

let onReady;
const ready = new Promise(resolve => (onReady = resolve));
const server = await serve({
  roots: { '/': `${root}bench/extensions`, '/dist/': `${root}dist` },
  handle: (_request, response, url) => url.pathname === '/ready' && (onReady(), response.end()),
});
const page = `${server.origin}/hosts/keys.html`;
const port = await freePort();
const browser = await launchBrowser('chromium', page, { args: [`--remote-debugging-port=${port}`] });

async function measureAll(cells) {
  await ready;
  const send = await connectToPage(port, page);
  const results = [];
  for (const cell of cells) results.push(await measure(send, cell));
  return results;
}

try {
  const died = browser.ended.then(description => Promise.reject(new Error(description)));
  console.log(JSON.stringify(await Promise.race([measureAll(JSON.parse(process.argv[2])), died])));
} finally {
  await browser.close();
  await server.close();
}
