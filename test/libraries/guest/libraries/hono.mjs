import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { compress } from 'hono/compress';
import { streamSSE, streamText } from 'hono/streaming';
import { equal, TEXT, WORDS } from '../../../hosts/guest/check.mjs';
import { createApp } from '../app.mjs';
import { exchanges } from '../exchanges.mjs';
import { listening } from '../node-server.mjs';

function routes() {
  const app = createApp();
  const writeWords = write => async stream => {
    for (const word of WORDS) await write(stream, word);
  };
  return new Hono()
    .get('/events', c =>
      streamSSE(
        c,
        writeWords((stream, data) => stream.writeSSE({ data })),
      ),
    )
    .get('/text', c =>
      streamText(
        c,
        writeWords((stream, word) => stream.write(word)),
      ),
    )
    .get('/compressed', compress({ threshold: 0, encoding: 'gzip' }), c => c.text(TEXT))
    .all('*', c => app(c.req.raw));
}

/** Bun and Deno serve Hono themselves. */
function listen({ fetch }, overrideGlobalObjects) {
  const address = { port: 0, hostname: '127.0.0.1' };
  if (globalThis.Bun) {
    const server = globalThis.Bun.serve({ ...address, fetch });
    return { origin: server.url.origin, close: () => server.stop(true) };
  }
  if (globalThis.Deno) {
    const server = globalThis.Deno.serve({ ...address, onListen() {} }, fetch);
    return { origin: `http://127.0.0.1:${server.addr.port}`, close: () => server.shutdown() };
  }
  return listening(serve({ ...address, fetch, overrideGlobalObjects }));
}

export async function open({ overrideGlobalObjects = false }) {
  const { origin, close } = await listen(routes(), overrideGlobalObjects);
  const send = (route, init) => fetch(`${origin}/${route}`, init);
  const cases = {
    ...exchanges(send),
    async 'helpers: streamSSE() and streamText()'() {
      equal(await (await send('events')).text(), WORDS.map(word => `data: ${word}\n\n`).join(''));
      equal(await (await send('text')).text(), TEXT);
    },
    async 'helpers: compress()'() {
      equal(await (await send('compressed')).text(), TEXT);
    },
  };
  return { cases, close };
}
