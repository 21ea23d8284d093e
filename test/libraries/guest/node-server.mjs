// Serves an application with node:http and node:stream alone, as the frameworks' adapters do.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { pipeline, Readable } from 'node:stream';

/** Waits until a server listens on loopback, and gives what a library's open() needs of it. */
export async function listening(server) {
  if (!server.listening) await once(server, 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

export function toRequest(incoming, Class = Request, toWeb = Readable.toWeb) {
  const { method, url } = incoming;
  const body = method === 'POST' ? toWeb(incoming) : null;
  return new Class(`http://127.0.0.1${url}`, { method, body, duplex: 'half' });
}

export function serveWithNode(app, Class, toWeb) {
  const server = createServer(async (incoming, outgoing) => {
    const response = await app(toRequest(incoming, Class, toWeb));
    if (outgoing.destroyed) return;
    outgoing.writeHead(response.status, Object.fromEntries(response.headers));
    // The client sees any failure, as a connection that ends early.
    pipeline(Readable.fromWeb(response.body), outgoing, () => {});
  });
  return listening(server.listen(0, '127.0.0.1'));
}
