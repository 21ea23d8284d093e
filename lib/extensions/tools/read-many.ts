import { sharedRecordOf } from '../../foreign/records';
import type { ReadRequest, SharedReaderRecord } from '../../protocol';
import { mustBe } from '../../webidl/errors';
import { NativePromise, promiseOf, tick } from '../../webidl/promises';
import { links } from '../links';
import { hasMethod, ignore } from '../streams';
import type { AnyReader, ChunkReadBy } from '../types';

/** What `readMany()` resolves with. */
export interface ReadManyResult<T> {
  /** Whether the stream has closed, in which case `value` is empty. */
  done: boolean;
  /** The chunks that were taken, in order. */
  value: T[];
}

function queuedChunks({ stream }: SharedReaderRecord): number {
  return stream ? stream.describe().queuedChunks : 0;
}

function takeQueue<T>(reader: SharedReaderRecord, chunks: T[]): ReadManyResult<T> {
  const request: ReadRequest = { chunkSteps: chunk => chunks.push(chunk as T), closeSteps: ignore, errorSteps: ignore };
  // Reading calls pull(), which may add to the queue for ever, or empty it.
  for (let left = queuedChunks(reader); left > 0 && queuedChunks(reader); left--) reader.read(request);
  return { done: false, value: chunks };
}

/**
 * Takes every queued chunk in one await, first waiting for one if there is none. Another implementation's queue cannot
 * be seen, so its reader gives one chunk at a time.
 */
export function readMany<R extends AnyReader>(reader: R): Promise<ReadManyResult<ChunkReadBy<R>>>;
export function readMany<T>(reader: AnyReader<T>): Promise<ReadManyResult<T>> {
  const isBYOB = hasMethod(reader, 'read') && /BYOB/.test({}.toString.call(reader));
  if (isBYOB || !hasMethod(reader, 'releaseLock') || !hasMethod(reader, 'read')) {
    throw mustBe("readMany()'s argument", 'a default reader, from stream.getReader()');
  }
  const record = sharedRecordOf<SharedReaderRecord>(reader);
  if (!record?.stream) return reader.read().then(({ done, value }) => ({ done, value: done ? [] : [value] }));
  const { stream } = record;
  if (!stream.describe().pendingReads) links.get(stream.shell!)?.handOver?.();
  if (queuedChunks(record)) return promiseOf(takeQueue(record, []));
  return new NativePromise((resolve, reject) => {
    record.read({
      chunkSteps(chunk) {
        const chunks = [chunk as T];
        // Later reads get the next chunks. Otherwise, a microtask lets the source finish its burst.
        if (stream.describe().pendingReads) resolve({ done: false, value: chunks });
        else tick(() => resolve(takeQueue(record, chunks)));
      },
      closeSteps: () => resolve({ done: true, value: [] }),
      errorSteps: reject,
    });
  });
}
