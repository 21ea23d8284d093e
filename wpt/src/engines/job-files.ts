// A job as files for a browser to load.
import type { Job, Scope } from '../protocol.js';

export const scriptTag = (url: string): string => `<script src="${encodeURI(url)}"></script>`;

/** The scripts by file name; and those names, split after an implementation that must be waited for. */
export function scriptFiles({ scripts }: Job): { files: Map<string, string>; first: string[]; later: string[] } {
  const files = new Map(scripts.map(({ source }, index) => [`${index}.js`, source]));
  const names = [...files.keys()];
  const split = scripts.findIndex(script => script.isAsync) + 1 || names.length;
  return { files, first: names.slice(0, split), later: names.slice(split) };
}

/** The scripts and window.html. `before` is markup to put ahead of them. */
export function windowFiles(job: Job, before: string): Map<string, string> {
  const { files, first, later } = scriptFiles(job);
  const addLater = `<script>millraceKit.loading.then(() => {
    for (const src of ${JSON.stringify(later)}) {
      document.head.append(Object.assign(document.createElement('script'), { src, async: false }));
    }
  });</script>`;
  const tags = first.map(scriptTag).join('') + (later.length > 0 ? addLater : '');
  return files.set('window.html', `<!doctype html><meta charset="utf-8">${before}${tags}`);
}

const CHANNEL = `
  const channel = new BroadcastChannel(location.href);
  self.millraceHost = { print: channel.postMessage.bind(channel) };`;

const WORKER_HOSTS: Record<Exclude<Scope, 'window'>, string> = {
  worker: 'self.millraceHost = { print: postMessage.bind(self) };',
  sharedworker: `${CHANNEL} channel.onmessage = () => close();`,
  // It stays in its install event, which keeps it alive and lets it import scripts.
  serviceworker: `${CHANNEL}
    const ended = new Promise(resolve => (channel.onmessage = resolve));
    addEventListener('install', event => event.waitUntil(ended));`,
};

/** The scripts and worker.js, which passes each printed line to the controller page. */
export function workerFiles(job: Job, scope: keyof typeof WORKER_HOSTS): Map<string, string> {
  const { files, first, later } = scriptFiles(job);
  const worker = `{
    ${WORKER_HOSTS[scope]}
    const load = name => {
      try { importScripts(name); } catch (error) { millraceKit.uncaught(error); }
    };
    ${JSON.stringify(first)}.forEach(load);
    if (millraceKit.loading) millraceKit.loading.then(() => ${JSON.stringify(later)}.forEach(load));
  }`;
  return files.set('worker.js', worker);
}
