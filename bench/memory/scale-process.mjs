// One measurement of how millrace copes with very many chunks.

import { ReadableStream, TransformStream, WritableStream } from '../../dist/ponyfill.mjs';

const { kind, name, count } = JSON.parse(process.argv.at(-1));
let arrived = 0;

function repeat(action) {
  for (let index = 0; index < count; index++) action(index);
}

async function readAll(stream, onChunk) {
  const reader = stream.getReader();
  while (!(await reader.read()).done) onChunk();
}

/** Each builds up a backlog of `count`, then drains it. */
const backlogs = {
  chunks() {
    const start = controller => {
      repeat(index => controller.enqueue(index));
      controller.close();
    };
    return readAll(new ReadableStream({ start }), () => arrived++);
  },
  reads() {
    let controller;
    const reader = new ReadableStream({ start: given => void (controller = given) }).getReader();
    const onRead = ({ done }) => done || arrived++;
    repeat(() => reader.read().then(onRead));
    repeat(index => controller.enqueue(index));
    controller.close();
    return reader.closed;
  },
  writes() {
    const writer = new WritableStream({ write: () => void arrived++ }).getWriter();
    repeat(index => writer.write(index));
    return writer.close();
  },
};

const heapSamples = [];
function onChunk() {
  if (++arrived % (count / 10)) return;
  globalThis.gc();
  heapSamples.push(process.memoryUsage().heapUsed);
}

const flows = {
  pipe: source => source.pipeThrough(new TransformStream()).pipeTo(new WritableStream({ write: onChunk })),
  tee: source => Promise.all(source.tee().map((branch, index) => readAll(branch, index ? onChunk : () => {}))),
  async iterator(source) {
    for await (const chunk of source) onChunk(chunk);
  },
};

const start = performance.now();
if (kind === 'backlog') {
  await backlogs[name]();
} else {
  let index = 0;
  const pull = controller => (index < count ? controller.enqueue({ index: index++ }) : controller.close());
  await flows[name](new ReadableStream({ pull }));
}
if (arrived !== count) throw new Error(`${arrived} of ${count} chunks arrived`);
console.log(JSON.stringify({ nanoseconds: ((performance.now() - start) * 1e6) / count, heapSamples }));
