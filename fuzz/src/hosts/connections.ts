/** Starts the process or browser that a realm lives in. */
import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { type BrowserName, launchBrowser, serve } from 'millrace-conformance/browsers';
import type { Job } from './protocol';

export type Engine = { node: string } | { browser: BrowserName };

export interface Connection {
  /** Resolves with the realm's first message. */
  greeting: Promise<unknown>;
  ask(job: Job): Promise<unknown>;
  /** Resolves, with a description, if the process ends. */
  ended: Promise<string>;
  close(): Promise<void>;
}

const PAGE = '<!doctype html><meta charset="utf-8"><body><script type="module" src="/page.js"></script>';

const besideBundle = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

function connectToNode(execPath: string, script: string | undefined): Connection {
  const child = fork(besideBundle('hosts-node.mjs'), script ? [script] : [], {
    execPath,
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const nextMessage = (): Promise<unknown> => new Promise(resolve => child.once('message', resolve));
  const ended = new Promise<string>(resolve => {
    child.on('error', error => resolve(error.message));
    child.on('exit', (code, signal) => resolve(`the process ends with ${signal ?? `code ${code}`}`));
  });
  return {
    greeting: nextMessage(),
    ask(job) {
      child.send(job);
      return nextMessage();
    },
    ended,
    async close() {
      child.kill('SIGKILL');
      await ended;
    },
  };
}

async function connectToBrowser(name: BrowserName, script: string | undefined): Promise<Connection> {
  const files: Record<string, [type: string, content: string]> = {
    '/': ['html', PAGE],
    '/page.js': ['javascript', readFileSync(besideBundle('hosts-page.mjs'), 'utf8')],
    '/script.js': ['javascript', script ? readFileSync(script, 'utf8') : ''],
  };
  const page = new EventEmitter();
  const nextMessage = async (): Promise<unknown> => (await once(page, 'message'))[0];
  const greeting = nextMessage();
  let heldResponse: ServerResponse;
  const server = await serve({
    async handle(request, response, { pathname }) {
      if (pathname === '/exchange') {
        heldResponse = response;
        return page.emit('message', await json(request));
      }
      if (!Object.hasOwn(files, pathname)) return false;
      const [type, content] = files[pathname];
      return response.setHeader('content-type', `text/${type}; charset=utf-8`).end(content);
    },
  });
  const browser = await launchBrowser(name, server.origin).catch(async error => {
    await server.close();
    throw error;
  });
  return {
    greeting,
    ask(job) {
      heldResponse.end(JSON.stringify(job));
      return nextMessage();
    },
    ended: browser.ended.then(description => description.split('\n')[0]),
    close: () => browser.close().then(server.close),
  };
}

export async function connect(engine: Engine, script: string | undefined): Promise<Connection> {
  return 'node' in engine ? connectToNode(engine.node, script) : connectToBrowser(engine.browser, script);
}
