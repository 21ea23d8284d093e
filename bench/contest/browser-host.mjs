// Gives each contender a browser of its own, so that none collects another's garbage, and a new page for each task.

import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { browserVersion, launchBrowser, serve } from 'millrace-conformance/browsers';

const bundle = entry =>
  buildSync({
    entryPoints: [entry],
    bundle: true,
    format: 'esm',
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
  }).outputFiles[0].text;

/** A page posts its answer to the last order, and the response, which is held until there is one, is its next order. */
class Seat {
  #onAnswer;
  #held;

  nextAnswer() {
    return new Promise(resolve => (this.#onAnswer = resolve));
  }

  receive(answer, response) {
    this.#held = response;
    this.#onAnswer(answer);
  }

  ask(order) {
    this.#held.end(JSON.stringify(order));
    return this.nextAnswer();
  }
}

export async function browserHost(name, { routes }) {
  const seats = new Map();
  const urls = new Map();
  const scripts = new Map();
  const server = await serve({
    roots: { '/': fileURLToPath(new URL('.', import.meta.url)) },
    async handle(request, response, { pathname, searchParams }) {
      // An isolated page has a finer clock.
      response.setHeader('cross-origin-opener-policy', 'same-origin');
      response.setHeader('cross-origin-embedder-policy', 'require-corp');
      if (pathname === '/orders') {
        const answer = JSON.parse(await text(request));
        seats.get(searchParams.get('contender'))?.receive(answer, response);
        return true;
      }
      if (!scripts.has(pathname)) return routes?.(pathname, response);
      return response.writeHead(200, { 'content-type': 'text/javascript; charset=utf-8' }).end(scripts.get(pathname));
    },
  });

  const publish = read => file => {
    if (!urls.has(file)) {
      const url = `/scripts/${urls.size}.js`;
      scripts.set(url, read(file));
      urls.set(file, url);
    }
    return urls.get(file);
  };

  async function openPage(contender) {
    if (seats.has(contender)) return seats.get(contender).ask({ reload: true });
    const seat = new Seat();
    seats.set(contender, seat);
    const opened = seat.nextAnswer();
    seat.browser = await launchBrowser(name, `${server.origin}/guest.html?${new URLSearchParams({ contender })}`);
    return opened;
  }

  return {
    label: `${name[0].toUpperCase()}${name.slice(1)} ${parseInt(await browserVersion(name))}`,
    origin: server.origin,
    urlOfFile: publish(readFileSync),
    urlOfTask: publish(bundle),
    async admit(contender) {
      const opened = openPage(contender);
      const seat = seats.get(contender);
      return {
        ask: order => opened.then(() => seat.ask(order)),
        async leave({ isStuck }) {
          if (!isStuck) return;
          seats.delete(contender);
          await seat.browser?.close();
        },
      };
    },
    async close() {
      await Promise.all([...seats.values()].map(seat => seat.browser?.close()));
      await server.close();
    },
  };
}
