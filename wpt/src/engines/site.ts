// What a browser is served for a job. For a page, that is its copy of WPT with the implementation put into each file.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { guestScript } from '../job.js';
import type { Job } from '../protocol.js';
import { standIn } from '../suites/stand-ins.js';
import { scriptFiles, scriptTag, windowFiles, workerFiles } from './job-files.js';

type Content = string | Uint8Array | undefined;

export interface Site {
  entry: string;
  /** A file in the job's folder. */
  get(path: string): Content;
  /** A file that tests ask for by an absolute path. Anyone can guess these, so none holds the implementation. */
  atRoot?(path: string): Content;
}

const FRAME_HOST = '<script>self.millraceHost = { print: parent.printForFrame };</script>';
const HARNESS_TAG = /<script\s+src=["']?\/resources\/testharness\.js["']?\s*><\/script>/i;

function readFrom(root: string, path: string): Buffer | undefined {
  const file = resolve(join(root, decodeURIComponent(path)));
  const isServed = file.startsWith(resolve(root) + sep) && existsSync(file) && statSync(file).isFile();
  return isServed ? readFileSync(file) : undefined;
}

const afterDoctype = (markup: string, tags: string): string =>
  markup.replace(/^\s*(<!doctype[^>]*>)?/i, doctype => doctype + tags);

/** Any script may be a worker's first. The addition keeps the script's strictness and its line numbers. */
function importingFirst(urls: string[], source: string): string {
  const strict = /^(\s|\/\/.*\n|\/\*[^]*?\*\/)*['"]use strict['"]/.test(source) ? '"use strict"; ' : '';
  return `${strict}if (self.importScripts && !self.millraceKit) importScripts(...${JSON.stringify(urls)}); ${source}`;
}

function pageSite(
  job: Job,
  { root, path: entry, markup, harness, everyRealm }: NonNullable<Job['page']>,
  folderUrl: string,
): Site {
  const { files, first } = scriptFiles(job);
  const realmUrls =
    everyRealm.length > 0 ? ['realm', ...everyRealm.keys()].map(name => `${folderUrl}realm/${name}.js`) : [];
  files.set('realm/realm.js', `self.millraceRealm = ${JSON.stringify(realmUrls)};${guestScript('realm.js').source}`);
  everyRealm.forEach(({ source }, index) => files.set(`realm/${index}.js`, source));
  const ownUrls = [...first.map(name => folderUrl + name), ...realmUrls.slice(0, 1)];
  files.set(entry, afterDoctype(markup.replace(HARNESS_TAG, ''), FRAME_HOST + ownUrls.map(scriptTag).join('')));
  return {
    entry,
    get(path) {
      const content = files.get(decodeURIComponent(path));
      if (content !== undefined) return content;
      const file = readFrom(root, path);
      if (!file || realmUrls.length === 0) return file;
      if (path.endsWith('.html')) return afterDoctype(String(file), realmUrls.map(scriptTag).join(''));
      return path.endsWith('.js') ? importingFirst(realmUrls, String(file)) : file;
    },
    atRoot(path) {
      if (path === '/resources/testharness.js') return harness.source;
      return standIn(path, folderUrl) ?? (/^\/(common|streams)\//.test(path) ? readFrom(root, path) : undefined);
    },
  };
}

export function siteOf(job: Job, folderUrl: string): Site {
  const { scope, page } = job;
  if (page) return pageSite(job, page, folderUrl);
  const files = scope === 'window' ? windowFiles(job, FRAME_HOST) : workerFiles(job, scope);
  return { entry: scope === 'window' ? 'window.html' : 'worker.js', get: path => files.get(path) };
}
