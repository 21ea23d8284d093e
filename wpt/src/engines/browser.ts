// Chromium, Firefox and WebKit: the browser stays on guest/controller.js, which asks this server for jobs.
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { browserVersion, launchBrowser, type BrowserName } from '../browsers.js';
import { guestScript } from '../job.js';
import type { Monitor } from '../monitor.js';
import type { Job, Order } from '../protocol.js';
import { contentType, serve } from '../system/server.js';
import type { Engine, Session } from './engine.js';
import { siteOf, type Site } from './site.js';

const CONTROLLER = new Map([
  ['index.html', '<!doctype html><meta charset="utf-8"><body><script src="controller.js"></script>'],
]);
/** A request for the next job is answered this often with nothing, before the browser gives up on it. */
const POLL_MS = 20_000;

function send(response: ServerResponse, path: string, content: string | Uint8Array | undefined): boolean {
  if (content !== undefined) response.writeHead(200, { 'content-type': contentType(path) }).end(content);
  return content !== undefined;
}

async function openBrowser(name: BrowserName, binary: string | undefined): Promise<Session> {
  // Unguessable, so that no other page on this machine can read the implementation or post results.
  const base = `/${randomUUID()}/`;
  const controller = new Map(CONTROLLER).set('controller.js', guestScript('controller.js').source);
  let current: { id: number; job: Job; site: Site; monitor: Monitor } | undefined;
  let handedOut = 0;
  let waiting: ServerResponse | undefined;
  let ending: string | undefined;

  function handOut(): void {
    if (!waiting || !current || handedOut === current.id) return;
    handedOut = current.id;
    const { scope, unbuffered } = current.job;
    answer({ id: current.id, scope, unbuffered, entry: current.site.entry } satisfies Order);
  }

  function answer(order: object | null): void {
    waiting?.end(JSON.stringify(order));
    waiting = undefined;
  }

  function end(description: string): void {
    ending ??= description;
    current?.monitor.ended(ending);
  }

  /** A browser outlives a page that crashes. The only sign is that the page's open request is dropped. */
  function hold(response: ServerResponse): void {
    waiting = response;
    const timer = setTimeout(() => waiting === response && answer(null), POLL_MS);
    response.on('close', () => {
      clearTimeout(timer);
      // If the whole browser died, the pause lets its own account come first.
      if (waiting === response) setTimeout(end, 500, 'The page crashed or was closed').unref();
    });
    handOut();
  }

  function handle(request: IncomingMessage, response: ServerResponse, url: URL): boolean {
    if (!url.pathname.startsWith(base)) return send(response, url.pathname, current?.site.atRoot?.(url.pathname));
    const path = url.pathname.slice(base.length);
    const [, id, file = path] = /^job\/(\d+)\/(.*)$/.exec(path) ?? [];
    const running = Number(id) === current?.id ? current : undefined;
    if (path === 'next') {
      hold(response);
    } else if (file === 'output') {
      request.setEncoding('utf8').on('data', text => running?.monitor.output(text));
      request.on('end', () => response.writeHead(204).end());
    } else {
      return send(response, file, running ? running.site.get(file) : controller.get(file));
    }
    return true;
  }

  const server = await serve({ handle });
  const browser = await launchBrowser(name, `${server.origin}${base}index.html`, { binary }).catch(async error => {
    await server.close();
    throw error;
  });
  void browser.ended.then(end);
  return {
    reusable: true,
    start(job, monitor) {
      if (ending) return monitor.ended(ending);
      const id = (current?.id ?? 0) + 1;
      current = { id, job, site: siteOf(job, `${server.origin}${base}job/${id}/`), monitor };
      handOut();
    },
    async close() {
      await browser.close();
      await server.close();
    },
  };
}

export async function browserEngine(name: BrowserName, binary?: string): Promise<Engine> {
  const version = await browserVersion(name, { binary });
  const family = { chromium: 'chrome', firefox: 'firefox', webkit: undefined }[name];
  return {
    name,
    version,
    syntax: family && version ? family + parseInt(version) : undefined,
    importsModules: false,
    isBrowser: true,
    heavy: true,
    open: () => openBrowser(name, binary),
  };
}
