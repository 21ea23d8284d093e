import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';

export interface ServerOptions {
  /** Folders by URL prefix, such as `{ '/': 'pages', '/dist/': 'dist' }`. The longest matching prefix is used. */
  roots?: Record<string, string>;
  /** Sees each request first, and returns true if it has taken it. */
  handle?(request: IncomingMessage, response: ServerResponse, url: URL): unknown;
}

export interface Server {
  /** Such as `http://127.0.0.1:41234`. */
  origin: string;
  close(): Promise<void>;
}

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.wasm': 'application/wasm',
};

export function contentType(path: string): string {
  return CONTENT_TYPES[extname(path)] ?? 'application/octet-stream';
}

async function findFile(roots: Record<string, string>, pathname: string): Promise<string | undefined> {
  const [prefix] = Object.keys(roots)
    .filter(candidate => pathname.startsWith(candidate))
    .sort((a, b) => b.length - a.length);
  if (prefix === undefined) return undefined;
  try {
    const root = await realpath(roots[prefix]!);
    const relative = decodeURIComponent(pathname.slice(prefix.length)) + (pathname.endsWith('/') ? 'index.html' : '');
    // Comparing real paths refuses both ".." and links that lead out of the root.
    const file = await realpath(join(root, relative));
    return file.startsWith(root + sep) && (await stat(file)).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

/** Starts an HTTP server on a free port of 127.0.0.1. */
export async function serve({ roots = {}, handle }: ServerOptions = {}): Promise<Server> {
  let origin = '';
  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = new URL(origin + request.url);
    response.setHeader('cache-control', 'no-store');
    if (await handle?.(request, response, url)) return;
    const file = await findFile(roots, url.pathname);
    if (!file) return void response.writeHead(404).end('Not found');
    response.setHeader('content-type', contentType(file));
    await pipeline(createReadStream(file), response);
  }
  const server = createServer((request, response) => {
    respond(request, response).catch(error => {
      if (response.headersSent) response.destroy();
      else response.writeHead(500, { 'content-type': 'text/plain' }).end(String(error));
    });
  });
  await new Promise<void>((resolve, reject) => server.on('error', reject).listen(0, '127.0.0.1', resolve));
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    close: () =>
      new Promise(resolve => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
