// Sends a gigabyte to a fast and a slow reader, and prints the most memory that was in use.

import { setTimeout as sleep } from 'node:timers/promises';
import * as millrace from 'millrace';
import { broadcast } from 'millrace/extensions';

const CHUNK_BYTES = 2 ** 16;
const CHUNK_COUNT = 2 ** 14;
/** The slow reader waits for a timer after this many chunks. */
const CHUNKS_PER_PAUSE = 8;
const CHUNKS_PER_COLLECTION = 512;

const { streams, type, splitter, collects } = JSON.parse(process.argv[2]);
const { ReadableStream } = streams === 'millrace' ? millrace : globalThis;
let peak = 0;

function sample(index) {
  if (collects) {
    if (index % CHUNKS_PER_COLLECTION) return;
    // Buffers are freed in the background, which the next collection waits for.
    globalThis.gc();
    globalThis.gc();
  }
  const { heapUsed, arrayBuffers, external } = process.memoryUsage();
  peak = Math.max(peak, heapUsed + Math.max(arrayBuffers, external));
}

let made = 0;
const source = new ReadableStream({
  type,
  pull(controller) {
    if (made === CHUNK_COUNT) return controller.close();
    sample(made);
    controller.enqueue(new Uint8Array(CHUNK_BYTES).fill(made++));
  },
});

async function consume(stream, isSlow) {
  let count = 0;
  for await (const chunk of stream) {
    if (chunk.length !== CHUNK_BYTES || chunk.at(-1) !== count++ % 256) throw new Error(`Chunk ${count} is wrong.`);
    if (isSlow && count % CHUNKS_PER_PAUSE === 0) await sleep(1);
  }
  if (count !== CHUNK_COUNT) throw new Error(`A reader got ${count} of ${CHUNK_COUNT} chunks.`);
}

const [fast, slow] = splitter === 'tee()' ? source.tee() : broadcast(source);
await Promise.all([consume(fast, false), consume(slow, true)]);
console.log(JSON.stringify(peak));
