import { createServer } from 'node:http';
import process from 'node:process';
import { createApp } from '../app.mjs';
import { exchanges } from '../exchanges.mjs';
import { listening } from '../node-server.mjs';

// msw 3 needs Node 22, and hooks Node's own sockets.
const msw = process.version.startsWith('v20.') || globalThis.Bun ? 'msw-2' : 'msw';
const { http, HttpResponse } = await import(msw);
const { setupServer } = await import(`${msw}/node`);

export async function open() {
  // A request that msw lets through ends here, and fails its case.
  const unmocked = await listening(createServer((_, outgoing) => outgoing.end('Not mocked')).listen(0, '127.0.0.1'));
  const app = createApp(HttpResponse);
  const mock = setupServer(http.all(`${unmocked.origin}/*`, ({ request }) => app(request)));
  await mock.listen();
  return {
    cases: exchanges((route, init) => fetch(`${unmocked.origin}/${route}`, init)),
    async close() {
      await app(new Request(`${unmocked.origin}/stop`));
      await mock.close();
      unmocked.close();
    },
  };
}
