import type { Failure } from '../../foreign/reader';

/** Where a stage's chunks come from: a stream, an iterator, several streams, or the stage before it. */
export interface Input<T> {
  /** No chunk is left to take, and every source is unlocked. */
  readonly hasEnded: boolean;
  readonly failure: Failure | undefined;
  /** Starts a read if `wantsChunk`, and says whether there is a chunk to take. A later one advances the segment. */
  poll(wantsChunk: boolean): boolean;
  take(): T;
  /** Cancels and unlocks whatever has yet to end. */
  cancel(reason: unknown): Promise<unknown> | undefined;
  /** These two are for inspect(). */
  unreadChunks?(): number;
  awaitedSource?(): object | undefined;
}
