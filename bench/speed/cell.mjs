// Times one workload on one implementation, in whatever host has loaded this file.

import { expectedSum, runFloor, workloads } from './workloads.mjs';

const CHUNKS_PER_RUN = 4000;
const WINDOWS = 10;

async function load({ implementation, module }) {
  if (!module) return globalThis;
  const exports = await import(module);
  if (implementation !== 'fast-webstreams') return exports;
  return {
    ReadableStream: exports.FastReadableStream,
    WritableStream: exports.FastWritableStream,
    TransformStream: exports.FastTransformStream,
  };
}

/** Resolves with `{ nanoseconds }` per chunk, or with `{ error }`. */
export async function measureCell(cell) {
  try {
    const { highWaterMark, origin, milliseconds } = cell;
    const workload = workloads[cell.workload];
    const streams = await load(cell);
    const isFloor = cell.implementation === 'promises';
    if (workload.needsFrom && !isFloor && !streams.ReadableStream.from) return { error: 'no from()' };
    const strategy = highWaterMark ? { highWaterMark } : undefined;
    const expected = expectedSum(CHUNKS_PER_RUN);

    const repeatFor = async duration => {
      const start = performance.now();
      let runs = 0;
      do {
        const sum = await (isFloor
          ? runFloor(workload.floor, CHUNKS_PER_RUN)
          : workload.run(streams, CHUNKS_PER_RUN, strategy, origin));
        if (sum !== expected) throw new Error('lost chunks');
        runs++;
      } while (performance.now() - start < duration);
      return ((performance.now() - start) * 1e6) / (runs * CHUNKS_PER_RUN);
    };
    // The first windows pay for compiling and for growing the heap, and any may be slowed by the machine's other work.
    let nanoseconds = Infinity;
    for (let window = 0; window < WINDOWS; window++) nanoseconds = Math.min(nanoseconds, await repeatFor(milliseconds));
    return { nanoseconds };
  } catch (error) {
    return { error: String(error?.message ?? error) };
  }
}
