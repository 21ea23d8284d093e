// Realms in a browser: one browser for many jobs, and a new frame for each.

import { EventEmitter, once } from 'node:events';
import { json } from 'node:stream/consumers';
import { engineNamed, openPage } from '../../scripts/engines/engines.mjs';
import { startServer } from '../hosts/hosts.mjs';
import { jobExpression } from './job.mjs';

const INDEX = `<!doctype html><body><script type="module">
  for (;;) {
    const src = await (await fetch('/next')).text();
    document.body.replaceChildren(Object.assign(document.createElement('iframe'), { src }));
  }
</script>`;

/** The script that runs a job in a frame. It posts the outcomes with a function that no module has touched. */
export const frameScript = (job, origin) => `{
  const post = fetch.bind(globalThis);
  const { stringify } = JSON;
  ${jobExpression({ ...job, origin })}().then(outcomes => post('${origin}/outcomes', { method: 'POST', body: stringify(outcomes) }));
}`;

/**
 * `launchOptions(origin)` gives those of `launchBrowser`. A job with a `frame` loads that path in place of its script,
 * for a browser that has been set up to run the job there.
 */
export function browserRealm(name, launchOptions) {
  async function open() {
    const events = new EventEmitter();
    let script;
    let nextRequest = once(events, 'waiting');
    const send = (type, text) => async (_request, response) => response.setHeader('content-type', type).end(text());
    const server = await startServer({
      '/': send('text/html', () => INDEX),
      '/blank': send('text/html', () => '<!doctype html>'),
      '/frame': send('text/html', () => '<!doctype html><body><script src="/job.js"></script>'),
      '/job.js': send('text/javascript; charset=utf-8', () => script),
      '/next': async (_request, response) => events.emit('waiting', response),
      async '/outcomes'(request, response) {
        events.emit('outcomes', await json(request));
        response.end();
      },
    });
    const browser = await openPage(name, server.origin, launchOptions?.(server.origin));

    async function run({ frame, ...job }) {
      if (!frame) script = frameScript(job, server.origin);
      const [response] = await nextRequest;
      nextRequest = once(events, 'waiting');
      response.end(frame ?? '/frame');
      return (await once(events, 'outcomes'))[0];
    }
    return {
      run: job => Promise.race([run(job), browser.ended.then(how => Promise.reject(new Error(how)))]),
      close: () => browser.close().then(server.close),
    };
  }
  return { title: name, missing: engineNamed(name).missing, open };
}
