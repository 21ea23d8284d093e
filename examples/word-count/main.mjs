// Streams a file through two transforms and a tee, and prints its word count and its commonest words.
// Usage: node main.mjs [FILE]. Without a file, it reads millrace's licence.

import { open } from 'node:fs/promises';
import { ReadableStream, TransformStream, WritableStream } from 'millrace';

function readFile(path) {
  let file;
  return new ReadableStream({
    type: 'bytes',
    autoAllocateChunkSize: 16 * 1024,
    async start() {
      file = await open(path);
    },
    async pull(controller) {
      const request = controller.byobRequest;
      const { bytesRead } = await file.read(request.view).catch(async error => {
        await file.close();
        throw error;
      });
      if (bytesRead === 0) {
        await file.close();
        controller.close();
      }
      request.respond(bytesRead);
    },
    cancel: () => file?.close(),
  });
}

function decodeUtf8() {
  const decoder = new TextDecoder();
  return new TransformStream({
    transform: (bytes, controller) => controller.enqueue(decoder.decode(bytes, { stream: true })),
    flush: controller => controller.enqueue(decoder.decode()),
  });
}

function splitIntoWords() {
  // A chunk can end in the middle of a word.
  let unfinished = '';
  return new TransformStream({
    transform(text, controller) {
      const words = (unfinished + text).split(/[^\p{L}\p{M}\p{N}]+/u);
      unfinished = words.pop();
      for (const word of words) if (word) controller.enqueue(word.toLowerCase());
    },
    flush(controller) {
      if (unfinished) controller.enqueue(unfinished.toLowerCase());
    },
  });
}

async function count(words) {
  let total = 0;
  await words.pipeTo(new WritableStream({ write: () => void total++ }));
  return total;
}

async function commonest(words, limit) {
  const counts = new Map();
  for await (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).slice(0, limit);
}

const path = process.argv[2] ?? new URL('LICENSE', import.meta.resolve('millrace/package.json'));
const [left, right] = readFile(path).pipeThrough(decodeUtf8()).pipeThrough(splitIntoWords()).tee();

try {
  const [total, ranking] = await Promise.all([count(left), commonest(right, 5)]);
  console.log(`${total} words`);
  for (const [word, times] of ranking) console.log(`${String(times).padStart(6)} ${word}`);
} catch (error) {
  console.error(`Cannot read ${path} (${error.message}). Name a text file, or none to count millrace's licence.`);
  process.exitCode = 1;
}
