import { checkReadable, readableSideOf } from './streams';
import type { AnyReadable, AnyReader, ChunkOf } from './types';

async function collect<T>(reader: AnyReader<T>): Promise<T[]> {
  const chunks: T[] = [];
  try {
    for (let result = await reader.read(); !result.done; result = await reader.read()) chunks.push(result.value);
    return chunks;
  } finally {
    reader.releaseLock();
  }
}

/** Reads a stream to its end, releases it, and resolves with an array of its chunks. */
export function toArray<S extends AnyReadable>(source: S | { readonly readable: S }): Promise<ChunkOf<S>[]> {
  const stream = readableSideOf(source)!;
  checkReadable(stream);
  return collect(stream.getReader());
}
