// A job as files for a browser or jsdom to load.
import type { Job } from '../protocol.js';

function scriptFiles(job: Job): Map<string, string> {
  return new Map(job.scripts.map(({ source }, index) => [`${index}.js`, source]));
}

/** The scripts and window.html. `before` and `after` are markup to put around them. */
export function windowFiles(job: Job, { before = '', after = '' }): Map<string, string> {
  const files = scriptFiles(job);
  const tags = [...files.keys()].map(name => `<script src="${name}"></script>`).join('');
  return files.set('window.html', `<!doctype html><meta charset="utf-8">${before}${tags}${after}`);
}

/** The scripts and worker.js, which posts each printed line to its parent. */
export function workerFiles(job: Job): Map<string, string> {
  const files = scriptFiles(job);
  const worker = `
    self.millraceHost = { print: postMessage.bind(self) };
    for (const name of ${JSON.stringify([...files.keys()])}) {
      try { importScripts(name); } catch (error) { millraceKit.uncaught(error); }
    }`;
  return files.set('worker.js', worker);
}
