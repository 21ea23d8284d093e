import type { AbortSignal } from '../types';
import { NativePromise } from '../webidl/promises';
import { checkSignal, onAbort } from './abort';
import { toOptions } from './arguments';
import { checkReadable, ignore, readableSideOf } from './streams';
import type { AnyReadable, AnyReader, ChunkOf } from './types';

/** The options of `toArray()`. */
export interface ToArrayOptions {
  /** When it is aborted, the promise rejects at once with its reason, and the stream is cancelled and released. */
  signal?: AbortSignal | undefined;
}

async function collect<T>(reader: AnyReader<T>): Promise<T[]> {
  const chunks: T[] = [];
  try {
    for (let result = await reader.read(); !result.done; result = await reader.read()) chunks.push(result.value);
    return chunks;
  } finally {
    reader.releaseLock();
  }
}

function collectUntilAborted<T>(reader: AnyReader<T>, signal: AbortSignal): Promise<T[]> {
  return new NativePromise((resolve, reject) => {
    const stopListening = onAbort(signal, reason => {
      reader.cancel(reason).catch(ignore);
      reader.releaseLock();
      reject(reason);
    });
    collect(reader).finally(stopListening).then(resolve, reject);
  });
}

/** Reads a stream to its end, releases it, and resolves with an array of its chunks. */
export function toArray<S extends AnyReadable>(
  source: S | { readonly readable: S },
  options?: ToArrayOptions,
): Promise<ChunkOf<S>[]> {
  const stream = readableSideOf(source)!;
  checkReadable(stream);
  // `streams.map(toArray)` gives an index here.
  const signal = typeof options === 'number' ? undefined : checkSignal(toOptions(options).signal);
  return signal ? collectUntilAborted(stream.getReader(), signal) : collect(stream.getReader());
}
