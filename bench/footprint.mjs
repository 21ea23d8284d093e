import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { gzippedSize, installedSize, unpackedSize } from '../scripts/sizes.mjs';
import { wholeNumber } from './markdown.mjs';
import { root, runScript, runtimeLabel } from './runtimes.mjs';
import { median } from './statistics.mjs';

const LOADS = 41;

const loaderWith = (...fixes) => ['polyfill.load.mjs', ...fixes.map(name => `polyfill.load.${name}.mjs`)];

/** The minified files in dist/ that each entry point downloads. */
const FILES = {
  '`millrace/polyfill`': ['polyfill.js'],
  '`millrace/polyfill/es5`': ['polyfill.es5.js'],
  '`millrace/polyfill/replace`': ['polyfill.replace.js'],
  '`millrace/polyfill/iteration`': ['polyfill.iteration.js'],
  '`millrace/polyfill/from`': ['polyfill.from.js'],
  '`millrace/polyfill/transfer`': ['polyfill.transfer.js'],
  '`millrace/polyfill/load`, in Firefox 153': loaderWith('transformer-cancel'),
  '`millrace/polyfill/load`, in Chromium 156': loaderWith('from', 'transformer-cancel'),
  '`millrace/polyfill/load`, in WebKitGTK 2.52': loaderWith('from', 'transformer-cancel', 'byte-tee'),
  '`millrace/polyfill/load`, where it replaces the classes': loaderWith('all'),
  '`millrace`': ['ponyfill.min.js'],
};

/** These have no minified file, and cost what a program imports. */
const IMPORTS = {
  '`millrace/extensions`, for `pipe`, `lines`, `map`, `filter` and `batch`': '{ pipe, lines, map, filter, batch }',
  '`millrace/extensions`, all of it with the core': '*',
};

async function bundledSize(names) {
  const stdin = { contents: `export ${names} from './dist/extensions.mjs';`, resolveDir: root };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

export async function sizeTable() {
  const sizeOf = files => files.reduce((sum, file) => sum + gzippedSize(`${root}dist/${file}`), 0);
  const sizes = Object.entries(FILES).map(([name, files]) => [name, sizeOf(files)]);
  for (const [name, names] of Object.entries(IMPORTS)) sizes.push([name, await bundledSize(names)]);
  return {
    header: ['Minified and gzipped', 'kB'],
    rows: sizes.map(([name, size]) => [name, (size / 1000).toFixed(1)]),
  };
}

export async function footprintTable(runtime) {
  const incumbent = `${root}node_modules/web-streams-polyfill/`;
  const folders = [root, incumbent];
  const loadTimes = folders.map(() => []);
  for (let round = 0; round < LOADS; round++) {
    for (const [column, folder] of folders.entries()) {
      const file = `${folder}dist/ponyfill.js`;
      loadTimes[column].push(await runScript(runtime, new URL('load-process.cjs', import.meta.url), { file }));
    }
  }
  const gzipped = (...files) => files.map(file => wholeNumber(gzippedSize(file)));
  return {
    header: ['', 'millrace', 'web-streams-polyfill'],
    rows: [
      ['ponyfill, gzipped bytes', ...gzipped(`${root}dist/ponyfill.min.js`, `${incumbent}dist/ponyfill.js`)],
      ['polyfill, gzipped bytes', ...gzipped(`${root}dist/polyfill.js`, `${incumbent}dist/polyfill.js`)],
      ['unpacked install, bytes', wholeNumber(unpackedSize(root)), wholeNumber(installedSize(incumbent))],
      [`\`require()\` on ${await runtimeLabel(runtime)}, ms`, ...loadTimes.map(times => median(times).toFixed(2))],
    ],
  };
}
