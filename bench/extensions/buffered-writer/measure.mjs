import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { table, wholeNumber } from '../../markdown.mjs';
import { runScript, runtimeLabel } from '../../runtimes.mjs';
import { median } from '../../statistics.mjs';
import { ROWS, WRITE_COUNT } from './rows.mjs';

const NAMES = {
  writeStream: "`fs.WriteStream`, awaiting `'drain'`",
  heeding: '`BufferedWriter`, awaiting `ready`',
  neverYielding: '`BufferedWriter`, never yielding',
  synchronous: '`BufferedWriter`, synchronous sink',
};

/** The first of each list is the one that the others are compared with. */
const CONTENDERS = { strings: Object.keys(NAMES), bytes: ['writeStream', 'heeding'] };

async function checkFile(path) {
  const expected = Buffer.from(ROWS.join('').repeat(50));
  let size = 0;
  for await (const block of createReadStream(path, { highWaterMark: expected.length })) {
    if (!block.equals(expected)) throw new Error(`The file is wrong after byte ${size}.`);
    size += block.length;
  }
  if (size !== WRITE_COUNT * ROWS[0].length) throw new Error(`The file has only ${size} bytes.`);
}

async function runOnce(runtime, cell) {
  const folder = await mkdtemp(join(tmpdir(), 'millrace-bench-'));
  const path = join(folder, 'rows.csv');
  try {
    const result = await runScript(runtime, new URL('process.mjs', import.meta.url), { ...cell, path });
    await checkFile(path);
    return result;
  } finally {
    await rm(folder, { recursive: true });
  }
}

export async function measureBufferedWriter({ newestNode, rounds }) {
  const rows = [];
  const misses = [];
  for (const [data, contenders] of Object.entries(CONTENDERS)) {
    const cells = contenders.map(contender => ({ contender, runs: [] }));
    for (let round = 0; round < rounds; round++) {
      for (const { contender, runs } of cells) runs.push(await runOnce(newestNode, { contender, data }));
    }
    const medianOf = ({ runs }, figure) => median(runs.map(run => run[figure]));
    for (const cell of cells) {
      const time = medianOf(cell, 'milliseconds');
      const speed = medianOf(cells[0], 'milliseconds') / time;
      const megabytes = (medianOf(cell, 'kibibytes') * 1024) / 1e6;
      const name = `${NAMES[cell.contender]}, ${data}`;
      rows.push([name, `${wholeNumber(time)} ms`, `${speed.toFixed(1)}×`, `${wholeNumber(megabytes)} MB`]);
      if (speed < 1) misses.push(`${name}: slower than fs.WriteStream`);
    }
  }
  return { markdown: table([await runtimeLabel(newestNode), 'Time', 'Speed', 'Peak RSS'], rows), misses };
}
