// Makes ten million 20-byte writes to a file, and prints the time from opening it to closing it, and the peak memory.

import { once } from 'node:events';
import { closeSync, createWriteStream, openSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { finished } from 'node:stream/promises';
import { WritableStream } from 'millrace';
import { BufferedWriter } from 'millrace/extensions';
import { ROWS, WRITE_COUNT } from './rows.mjs';

const { contender, data, path } = JSON.parse(process.argv[2]);
const rows = data === 'bytes' ? ROWS.map(row => Buffer.from(row)) : ROWS;

async function writeAll(writer, untilReady) {
  for (let index = 0; index < WRITE_COUNT; index++) {
    if (!writer.write(rows[index % rows.length]) && untilReady) await untilReady();
  }
}

async function toStream(heedsBackpressure) {
  const file = await open(path, 'w');
  const sink = { write: block => file.writeFile(block), close: () => file.close() };
  const writer = new BufferedWriter(new WritableStream(sink));
  await writeAll(writer, heedsBackpressure && (() => writer.ready));
  await writer.close();
}

const contenders = {
  async writeStream() {
    const stream = createWriteStream(path);
    await writeAll(stream, () => once(stream, 'drain'));
    await finished(stream.end());
  },
  heeding: () => toStream(true),
  neverYielding: () => toStream(false),
  async synchronous() {
    const file = openSync(path, 'w');
    const writer = new BufferedWriter(block => writeFileSync(file, block));
    await writeAll(writer);
    await writer.close();
    closeSync(file);
  },
};

const start = performance.now();
await contenders[contender]();
console.log(JSON.stringify({ milliseconds: performance.now() - start, kibibytes: process.resourceUsage().maxRSS }));
