import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { serve } from 'millrace-conformance/browsers';
import { engineNamed, openPage } from '../../scripts/engines/engines.mjs';
import { installedProject } from '../consumers/support/project.mjs';
import { describeWith } from '../consumers/support/tools.mjs';
import { describeUnless } from '../hosts/hosts.mjs';
import { APP, BUILDS } from './builds.mjs';

const POLICY = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self'";
const WAYS = Object.keys(BUILDS);
const NEEDS_CORE = { chromium: false, firefox: false, 'webkit-2.52': false, webkit: true };

/** Only a byte stream's constructor has a use for this word. */
const holdsCore = source => source.includes('autoAllocateChunkSize');

/** Has a browser visit each folder in turn. Gives what each reported, and the scripts that each scope downloaded. */
async function visit(browserName, folders) {
  const visits = folders.map(() => ({ scripts: { page: [], worker: [] } }));
  let index = 0;
  let scope = 'page';
  let isFailing = false;
  let finish;
  const finished = new Promise(resolve => (finish = resolve));
  const server = await serve({
    roots: Object.fromEntries(folders.map((folder, number) => [`/${number}/`, folder])),
    async handle(request, response, { pathname, search }) {
      response.setHeader('content-security-policy', POLICY);
      if (pathname === '/outcome') {
        Object.assign(visits[index], await json(request));
        scope = 'page';
        if (++index === folders.length) finish();
        return response.end(`/${index}/`);
      }
      if (request.method === 'POST') {
        isFailing = pathname === '/fail';
        scope = pathname === '/done' && search === '?page' ? 'worker' : search.slice(1);
        return response.end();
      }
      const file = /\.m?js$/.test(pathname) && join(folders[index], pathname.replace(/^\/\d+/, ''));
      if (file && isFailing) return response.writeHead(503).end();
      if (file && existsSync(file)) visits[index].scripts[scope].push(readFileSync(file, 'utf8'));
      return false;
    },
  });
  const browser = await openPage(browserName, `${server.origin}/0/`);
  try {
    await Promise.race([finished, browser.ended.then(assert.fail)]);
  } finally {
    await browser.close();
    await server.close();
  }
  return visits;
}

describeWith(['vite', 'webpack'], 'loadPolyfill() under a strict CSP', () => {
  const folders = [];
  before(async () => {
    const project = await installedProject();
    cpSync(APP, project, { recursive: true });
    for (const way of WAYS) folders.push(await BUILDS[way](project));
  });

  for (const [name, needsCore] of Object.entries(NEEDS_CORE)) {
    describeUnless(engineNamed(name).missing, name, () => {
      let visits;
      before(async function () {
        this.timeout(120_000);
        visits = await visit(name, folders);
      });

      WAYS.forEach((way, index) => {
        for (const scope of ['page', 'worker']) {
          it(`${way}, ${scope}: rejects while downloads fail, then loads ${needsCore ? 'the' : 'no'} core`, () => {
            const { [scope]: outcome, scripts, violations } = visits[index];
            const failure = [true, 'string'];
            assert.deepEqual(outcome, { failures: [failure, failure], chunks: [1, 2, 'moved'], reason: 'enough' });
            assert.deepEqual(violations, []);
            assert.equal(scripts[scope].some(holdsCore), needsCore);
          });
        }
      });
    });
  }
});
