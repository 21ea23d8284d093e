// Upstream's tests of streams that need a page: its .html and .window.js files. Like the neighbours, they run as found.
import { posix } from 'node:path';
import { scriptTag } from '../engines/job-files.js';
import { CannotRun } from '../errors.js';
import { listFiles, metaOf, prelude, readScript, type TestFile } from './test-file.js';
import { checkoutHarness, hasSuite, HOW_TO_FETCH, pinnedFolder } from './upstream.js';

const NOT_A_TEST = /\btentative\b|\/crashtests\/|[-/.]crash\.|\/resources\//;

export function listPages(root: string): string[] {
  if (!hasSuite(root)) return [];
  return listFiles(root, 'streams')
    .filter(path => /\.(html|window\.js)$/.test(path) && !NOT_A_TEST.test(path))
    .filter(path => path.endsWith('.js') || readScript(root, path).source.includes('/resources/testharness.js'));
}

function readPage(root: string, path: string): TestFile {
  const test = readScript(root, path);
  const name = posix.basename(path);
  const isScript = path.endsWith('.js');
  const tags = [...metaOf(test, 'script'), name].map(scriptTag).join('');
  return {
    suite: 'pages',
    path,
    scopes: ['window'],
    long: metaOf(test, 'timeout').includes('long') || /<meta name="?timeout"? content="?long/.test(test.source),
    scripts: [prelude(metaOf(test, 'title')[0] ?? name.split('.')[0]!)],
    page: {
      root,
      path: path.replace(/\.js$/, '.html'),
      markup: isScript ? `<!doctype html><body>${tags}` : test.source,
    },
  };
}

export function pageTests(wptDir?: string): TestFile[] {
  const root = wptDir ?? pinnedFolder();
  const paths = listPages(root);
  if (paths.length === 0) {
    const remedy = wptDir ? '--wpt-dir needs all of streams/.' : HOW_TO_FETCH;
    throw new CannotRun(`The pages suite is not in ${root}: streams/ has no .html or .window.js test. ${remedy}`);
  }
  const harness = wptDir ? checkoutHarness(wptDir) : undefined;
  return paths.map(path => ({ ...readPage(root, path), harness }));
}
