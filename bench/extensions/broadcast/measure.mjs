import { table } from '../../markdown.mjs';
import { runScript, runtimeLabel } from '../../runtimes.mjs';

const LIMIT_MEGABYTES = 64;

const CELLS = [
  { splitter: 'broadcast()', streams: 'millrace' },
  { splitter: 'broadcast()', streams: 'millrace', type: 'bytes' },
  { splitter: 'broadcast()', streams: 'built-in', type: 'bytes' },
  { splitter: 'tee()', streams: 'built-in', type: 'bytes' },
];

export async function measureBroadcast({ newestNode }) {
  const script = new URL('process.mjs', import.meta.url);
  const flags = ['--expose-gc', `--max-old-space-size=${LIMIT_MEGABYTES}`];
  const rows = [];
  const misses = [];
  for (const cell of CELLS) {
    const name = `\`${cell.splitter}\`, ${cell.streams} ${cell.type ? 'byte' : 'default'} stream`;
    const peaks = [];
    for (const collects of [true, false]) {
      peaks.push((await runScript(newestNode, script, { ...cell, collects }, { flags })) / 1e6);
    }
    rows.push([name, ...peaks.map(peak => `${peak.toFixed(1)} MB`)]);
    if (cell.splitter !== 'tee()' && Math.max(...peaks) >= LIMIT_MEGABYTES) {
      misses.push(`${name}: memory is not under ${LIMIT_MEGABYTES} MB`);
    }
  }
  return { markdown: table([await runtimeLabel(newestNode), 'Live', 'With garbage'], rows), misses };
}
