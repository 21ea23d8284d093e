import { EventEmitter, once } from 'node:events';
import { json } from 'node:stream/consumers';
import { BROWSERS, launchBrowser, missingBrowser, serve } from 'millrace-conformance/browsers';
import { describeUnless, fromRoot } from '../hosts/hosts.mjs';
import { describeLibraries, LOADINGS, noLibraries } from './jobs.mjs';

const GUEST = '/test/libraries/guest';

/** Each job has a folder of its own, which is its service worker's scope. */
function filesOf(job) {
  const script = job.script ? [`/dist/${job.script}`] : [];
  const modules = job.order === 'first' ? [...script, `${GUEST}/worker.mjs`] : [`${GUEST}/worker.mjs`, ...script];
  return {
    'index.html': ['text/html', `<!doctype html><script type="module" src="${GUEST}/page.mjs"></script>`],
    'job.json': ['application/json', JSON.stringify(job)],
    'worker.mjs': ['text/javascript', modules.map(path => `import '${path}';`).join('\n')],
  };
}

async function openBrowser(name) {
  const events = new EventEmitter();
  let browser, files, waitingPage;
  let jobCount = 0;
  const server = await serve({
    roots: { '/dist/': fromRoot('dist'), '/test/': fromRoot('test') },
    async handle(request, response, { pathname }) {
      const file = /^\/jobs\/\d+\/(.*)$/.exec(pathname)?.[1];
      if (file === 'results') {
        waitingPage = response;
        return events.emit('results', await json(request));
      }
      const [type, text] = files[file] ?? [];
      return type && response.writeHead(200, { 'content-type': type }).end(text);
    },
  });
  return {
    async run(job) {
      files = filesOf(job);
      const page = `${server.origin}/jobs/${++jobCount}/index.html`;
      const reported = once(events, 'results').then(([results]) => ({ results, failure: results.crash }));
      if (browser) waitingPage.end(page);
      else browser = await launchBrowser(name, page);
      return Promise.race([reported, browser.ended.then(failure => ({ failure }))]);
    },
    async close() {
      await browser?.close();
      await server.close();
    },
  };
}

for (const host of BROWSERS) {
  describeUnless(noLibraries ?? missingBrowser(host), `Real libraries in ${host}`, function () {
    this.timeout(300_000);
    let session;
    before(async () => (session = await openBrowser(host)));
    after(() => session?.close());

    for (const loading of LOADINGS) {
      describeLibraries({ host, libraries: ['service-worker', 'framework', 'zip'], ...loading }, job =>
        session.run(job),
      );
    }
  });
}
