import process from 'node:process';
import { createApp } from '../app.mjs';
import { exchanges } from '../exchanges.mjs';
import { serveWithNode } from '../node-server.mjs';

const { Agent, fetch, Request, Response } = await import(process.version.startsWith('v20.') ? 'undici-7' : 'undici');

export async function open() {
  // Readable.toWeb() would make one of Node's streams even where those are not the global ones.
  const server = await serveWithNode(createApp(Response), Request, incoming => ReadableStream.from(incoming));
  const dispatcher = new Agent();
  return {
    cases: exchanges((route, init) => fetch(`${server.origin}/${route}`, { ...init, dispatcher })),
    async close() {
      await dispatcher.destroy();
      server.close();
    },
  };
}
