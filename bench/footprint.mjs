import { gzippedSize, installedSize, unpackedSize } from '../scripts/sizes.mjs';
import { wholeNumber } from './markdown.mjs';
import { root, runScript, runtimeLabel } from './runtimes.mjs';
import { median } from './statistics.mjs';

const LOADS = 41;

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
  const gzipped = (file, incumbentFile = file) => [
    `\`${file}\`, gzipped bytes`,
    ...[root + file, incumbent + incumbentFile].map(path => wholeNumber(gzippedSize(path))),
  ];
  return {
    header: ['', 'millrace', 'web-streams-polyfill'],
    rows: [
      gzipped('dist/ponyfill.min.js', 'dist/ponyfill.js'),
      gzipped('dist/polyfill.js'),
      ['unpacked install, bytes', wholeNumber(unpackedSize(root)), wholeNumber(installedSize(incumbent))],
      [`\`require()\` on ${await runtimeLabel(runtime)}, ms`, ...loadTimes.map(times => median(times).toFixed(2))],
    ],
  };
}
