// Stands in for WPT's own server, for the tests that fetch a file by a relative URL.
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Script } from '../protocol.js';
import { serve, type Server } from '../system/server.js';
import { NEIGHBOUR_FOLDERS } from './neighbours.js';

/** What upstream's trickle.py does: a body that arrives slowly enough to be cancelled or cloned on the way. */
async function trickle(response: ServerResponse, query: URLSearchParams): Promise<void> {
  if (!query.has('notype')) response.setHeader('content-type', 'text/plain');
  response.flushHeaders();
  for (let left = Number(query.get('count') ?? 50); left > 0 && !response.destroyed; left--) {
    response.write('TEST_TRICKLE\n');
    await sleep(Number(query.get('ms') ?? 500), undefined, { ref: false });
  }
  response.end();
}

export function serveResources(root: string): Promise<Server> {
  return serve({
    roots: Object.fromEntries(NEIGHBOUR_FOLDERS.map(folder => [`/${folder}/`, join(root, folder)])),
    async handle(_request, response, { pathname, searchParams }) {
      // A browser's page comes from another port.
      response.setHeader('access-control-allow-origin', '*');
      if (pathname !== '/fetch/api/resources/trickle.py') return false;
      await trickle(response, searchParams);
      return true;
    },
  });
}

/** Makes fetch() resolve URLs as if the test had been loaded from the server. */
export function fetchingFrom({ origin }: Server, path: string): Script {
  const base = JSON.stringify(`${origin}/${path}`);
  const source = `if (self.fetch) {
    const fetch = self.fetch;
    self.fetch = (input, init) => fetch(typeof input === 'string' ? new URL(input, ${base}).href : input, init);
  }`;
  return { name: 'base-url.js', source };
}
