// Uses a recipe's page in a real browser, as a person would.

import { json } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { BROWSERS, serve } from 'millrace-conformance/browsers';
import { engineNamed, openPage } from '../../../scripts/engines/engines.mjs';
import { describeUnless } from '../../hosts/hosts.mjs';

/** What a visit is given. It is sent to the browser as text. */
const visitorsTools = () => ({
  /** Resolves with the window of a frame that has loaded `url`. */
  open: url =>
    new Promise(resolve => {
      const frame = Object.assign(document.createElement('iframe'), { src: url });
      frame.onload = () => resolve(frame.contentWindow);
      document.body.append(frame);
    }),

  /** Resolves with `read()` once that matches. After a minute it gives up, so that the test can show what was there. */
  async until(read, pattern) {
    for (const end = Date.now() + 60_000; !pattern.test(read()) && Date.now() < end;) {
      await new Promise(resolve => setTimeout(resolve, 20));
    }
    return read();
  },
});

/**
 * Calls `action({ open, until })` in a page of the server that `roots` and `handle` describe, and gives its
 * result as JSON carries it. `action` is sent as text, so it closes over nothing.
 */
export async function visit(browserName, { roots, handle, head = '', ...launchOptions }, action) {
  const visitor = `<!doctype html>${head}<body><script type="module">
    (${action})((${visitorsTools})())
      .then(value => ({ value }), error => ({ error: error + '\\n' + error.stack }))
      .then(outcome => fetch('/outcome', { method: 'POST', body: JSON.stringify(outcome) }));
  </script>`;
  let report;
  const reported = new Promise(resolve => (report = resolve));
  const server = await serve({
    roots,
    async handle(request, response, url) {
      if (url.pathname === '/outcome') report(await json(request));
      if (url.pathname !== '/visitor') return handle?.(request, response, url);
      return response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(visitor);
    },
  });
  let browser;
  try {
    browser = await openPage(browserName, `${server.origin}/visitor`, launchOptions);
    const hung = delay(180_000, { error: 'The page has hung' }, { ref: false });
    const { value, error } = await Promise.race([reported, hung, browser.ended.then(error => ({ error }))]);
    if (error) throw new Error(error);
    return value;
  } finally {
    await browser?.close();
    await server.close();
  }
}

/** The text of the page at `/`, once it is as long as "millrace". */
export const textShownBy = (browserName, options) =>
  visit(browserName, options, async ({ open, until }) => {
    const { document } = await open('/');
    return until(() => document.body.innerText.trim(), /.{8}/);
  });

/** A test for each browser, or a loud skip. */
export function itInBrowsers(title, test, names = BROWSERS) {
  for (const name of names) describeUnless(engineNamed(name).missing, name, () => it(title, () => test(name)));
}
