// Runs jobs through wpt-runner, each in a new jsdom window. Loading jsdom is slow, so this process stays: it reads the
// path of a folder holding a job's page from each line of its input.
import { once } from 'node:events';
import http from 'node:http';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import type { Context } from 'node:vm';
import {
  MessageChannel,
  moveMessagePortToContext,
  receiveMessageOnPort,
  type TransferListItem,
} from 'node:worker_threads';
import type { Host, Kit } from '../protocol.js';
import { print } from './print.js';

type Window = Context & { millraceKit?: Kit };
const runWpt = createRequire(import.meta.url)('wpt-runner') as (folder: string, options: object) => Promise<number>;
const { createServer } = http;
let kit: () => Kit | undefined = () => undefined;

/** wpt-runner would listen on every interface, so it is handed a server that is already bound to loopback. */
async function lendLoopbackServer(): Promise<http.Server> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  http.createServer = ((listener: http.RequestListener) =>
    Object.assign(server.on('request', listener), { listen: () => server })) as typeof createServer;
  return server;
}

/** jsdom has no structuredClone, without which no buffer can be detached. This is Node's, in the window's realm. */
function lendStructuredClone(window: Window): () => void {
  const { port1, port2 } = new MessageChannel();
  const inWindow = moveMessagePortToContext(port2, window);
  window.structuredClone = (value: unknown, options?: { transfer?: TransferListItem[] }): unknown => {
    try {
      port1.postMessage(value, options?.transfer);
    } catch (error) {
      const { name, message, code } = error as NodeJS.ErrnoException;
      // Node 20 has its own error for what cannot be transferred.
      if (name !== 'DataCloneError' && code !== 'ERR_INVALID_TRANSFER_OBJECT') throw error;
      throw new window.DOMException(message, 'DataCloneError');
    }
    return receiveMessageOnPort(inWindow)?.message;
  };
  return () => port1.close();
}

// jsdom fires no unhandledrejection event: its promises are Node's.
process.on('unhandledRejection', reason => kit()?.unhandled(reason)).on('rejectionHandled', () => {});

const ignore = (): void => {};
const reporter = { startSuite: ignore, pass: ignore, fail: ignore, reportStack: ignore };

for await (const line of createInterface({ input: process.stdin })) {
  const server = await lendLoopbackServer();
  let closePorts = ignore;
  await new Promise<void>((finished, reject) => {
    function setup(window: Window): void {
      // The timer is Node's because wpt-runner closes the window as soon as the harness completes.
      window.millraceHost = { print, setTimeout, finished } satisfies Host;
      window.gc = globalThis.gc;
      closePorts = lendStructuredClone(window);
      kit = () => window.millraceKit;
    }
    runWpt(JSON.parse(line), { setup, reporter, filter: (path: string) => path.endsWith('.html') }).catch(reject);
  });
  closePorts();
  server.close();
  server.closeAllConnections();
}
