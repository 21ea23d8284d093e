/** Starts the process or browser that a realm lives in. */
import { type ChildProcess, fork, spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { type BrowserName, launchBrowser, serve } from 'millrace-conformance/browsers';
import type { Job } from './protocol';

export type Engine =
  | { kind: 'node'; binary: string }
  | { kind: 'workerd'; binary: string }
  | { kind: 'browser'; name: BrowserName; binary?: string };

export interface Connection {
  /** Resolves with the realm's first message. */
  greeting: Promise<unknown>;
  ask(job: Job): Promise<unknown>;
  /** Resolves, with a description, if the process ends. */
  ended: Promise<string>;
  close(): Promise<void>;
}

const PAGE = '<!doctype html><meta charset="utf-8"><body><script type="module" src="/page.js"></script>';

/** The worker reaches nothing but the server of its jobs. */
const workerdConfig = (address: string): string => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (services = [
    (name = "internet", network = (allow = [])),
    (name = "jobs", external = (address = "${address}", http = ())),
    (name = "main", worker = (
      compatibilityDate = "2025-10-01",
      modules = [(name = "main.js", esModule = embed "main.js"), (name = "script.js", esModule = embed "script.js")],
      bindings = [(name = "jobs", service = "jobs"), (name = "unsafe", unsafeEval = void)],
    )),
  ]);`;

const besideBundle = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

function owned(child: ChildProcess): Pick<Connection, 'ended' | 'close'> {
  const ended = new Promise<string>(resolve => {
    child.on('error', error => resolve(error.message));
    child.on('exit', (code, signal) => resolve(`the process ends with ${signal ?? `code ${code}`}`));
  });
  return {
    ended,
    async close() {
      child.kill('SIGKILL');
      await ended;
    },
  };
}

function connectToNode(execPath: string, script: string | undefined): Connection {
  const child = fork(besideBundle('hosts-node.mjs'), script ? [script] : [], {
    execPath,
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const nextMessage = (): Promise<unknown> => new Promise(resolve => child.once('message', resolve));
  return {
    greeting: nextMessage(),
    ask(job) {
      child.send(job);
      return nextMessage();
    },
    ...owned(child),
  };
}

/** A server for a realm that asks for its jobs. It answers each message with the next job. */
async function serveJobs(files: Record<string, [type: string, content: string]> = {}) {
  const realm = new EventEmitter();
  const nextMessage = async (): Promise<unknown> => (await once(realm, 'message'))[0];
  const greeting = nextMessage();
  let heldResponse: ServerResponse;
  const server = await serve({
    async handle(request, response, { pathname }) {
      if (pathname === '/exchange') {
        heldResponse = response;
        return realm.emit('message', await json(request));
      }
      if (!Object.hasOwn(files, pathname)) return false;
      const [type, content] = files[pathname];
      return response.setHeader('content-type', `text/${type}; charset=utf-8`).end(content);
    },
  });
  function ask(job: Job): Promise<unknown> {
    heldResponse.end(JSON.stringify(job));
    return nextMessage();
  }
  return { server, greeting, ask };
}

async function connectToBrowser(name: BrowserName, binary: string | undefined, script: string): Promise<Connection> {
  const { server, greeting, ask } = await serveJobs({
    '/': ['html', PAGE],
    '/page.js': ['javascript', readFileSync(besideBundle('hosts-page.mjs'), 'utf8')],
    '/script.js': ['javascript', script],
  });
  const browser = await launchBrowser(name, server.origin, { binary }).catch(async error => {
    await server.close();
    throw error;
  });
  return {
    greeting,
    ask,
    ended: browser.ended.then(description => description.split('\n')[0]),
    close: () => browser.close().then(server.close),
  };
}

async function connectToWorkerd(binary: string, script: string): Promise<Connection> {
  const { server, greeting, ask } = await serveJobs();
  const cwd = mkdtempSync(join(tmpdir(), 'millrace-fuzz-'));
  const files = {
    'config.capnp': workerdConfig(new URL(server.origin).host),
    'main.js': readFileSync(besideBundle('hosts-workerd.mjs'), 'utf8'),
    'script.js': script,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const options = { cwd, env: { ...process.env, PWD: cwd }, stdio: 'ignore' } as const;
  const { ended, close } = owned(spawn(binary, ['test', '--experimental', 'config.capnp'], options));
  return {
    greeting,
    ask,
    ended,
    async close() {
      await close();
      await server.close();
      rmSync(cwd, { recursive: true });
    },
  };
}

export async function connect(engine: Engine, script: string | undefined): Promise<Connection> {
  if (engine.kind === 'node') return connectToNode(engine.binary, script);
  const text = script ? readFileSync(script, 'utf8') : '';
  if (engine.kind === 'workerd') return connectToWorkerd(engine.binary, text);
  return connectToBrowser(engine.name, engine.binary, text);
}
