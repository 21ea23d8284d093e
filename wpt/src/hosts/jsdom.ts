// Runs jobs, each in a new jsdom window. Loading jsdom is slow, so this process stays: each line of its input is a job.
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { runInContext, type Context } from 'node:vm';
import {
  MessageChannel,
  moveMessagePortToContext,
  receiveMessageOnPort,
  type TransferListItem,
} from 'node:worker_threads';
import type { Host, Job, Kit } from '../protocol.js';
import { print } from './print.js';

type Window = Context & { millraceKit?: Kit };
type JSDOM = new (markup: string, options: object) => { window: Window; getInternalVMContext(): Context };
const { JSDOM } = createRequire(import.meta.url)('jsdom') as { JSDOM: JSDOM };
let kit: () => Kit | undefined = () => undefined;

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

for await (const line of createInterface({ input: process.stdin })) {
  const dom = new JSDOM('<!doctype html>', { url: 'http://127.0.0.1/window.html', runScripts: 'dangerously' });
  const { window } = dom;
  const closePorts = lendStructuredClone(window);
  window.gc = globalThis.gc;
  kit = () => window.millraceKit;
  await new Promise<void>(finished => {
    window.millraceHost = { print, setTimeout, finished } satisfies Host;
    for (const { name, source } of (JSON.parse(line) as Job).scripts) {
      try {
        runInContext(source, dom.getInternalVMContext(), { filename: name });
      } catch (error) {
        window.millraceKit!.uncaught(error);
      }
    }
  });
  closePorts();
  window.close();
}
