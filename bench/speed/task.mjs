// One workload on one implementation, in whatever host has loaded this file.

import { runFloor } from './floor.mjs';
import { valueAt } from './parts.mjs';
import { workloads } from './workloads.mjs';

export const CHUNKS_PER_RUN = 2000;

export function prepare({ workload, implementation }, module = globalThis) {
  const { run, floor, needsFrom } = workloads[workload];
  let expected = 0;
  for (let index = 0; index < CHUNKS_PER_RUN; index++) expected += valueAt(index);
  if (implementation === 'promises') return { run: () => runFloor(floor, CHUNKS_PER_RUN), expected };

  const prefix = implementation === 'fast-webstreams' ? 'Fast' : '';
  const streams = Object.fromEntries(
    ['ReadableStream', 'WritableStream', 'TransformStream'].map(name => [name, module[prefix + name]]),
  );
  if (needsFrom && !streams.ReadableStream.from) return { isUnsupported: true };
  return { run: () => run(streams, CHUNKS_PER_RUN), expected };
}
