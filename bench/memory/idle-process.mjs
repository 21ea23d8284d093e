// Heap bytes per stream that has started and is waiting.

const { module, className } = JSON.parse(process.argv.at(-1));
const Stream = (module ? await import(module) : globalThis)[className];
const COUNT = 100_000;

async function heapUsed() {
  await new Promise(resolve => setTimeout(resolve));
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const streams = new Array(COUNT).fill(new Stream());
const before = await heapUsed();
for (let index = 0; index < COUNT; index++) streams[index] = new Stream();
console.log(((await heapUsed()) - before) / streams.length);
