// https://streams.spec.whatwg.org/#queue-with-sizes

import { outOfRange } from '../webidl/errors';
import type { Callback } from '../webidl/intrinsics';
import { Fifo } from './fifo';

export class SizedQueue<T = unknown> extends Fifo<T> {
  totalSize = 0;
  /** Absent when the stream has no size function, and every size is 1. */
  chunkSizes: Fifo<number> | undefined = undefined;
}

/** What a stream has for a queue until its first chunk, and after a reset. Never written to. */
export const EMPTY_QUEUE = new SizedQueue<never>();

export interface QueueContainer<T = unknown> {
  queue: SizedQueue<T>;
  /** The strategy's size function. */
  sizeOf: Callback | undefined;
}

export function ownQueue<T>(container: QueueContainer<T>): SizedQueue<T> {
  if (container.queue === EMPTY_QUEUE) container.queue = new SizedQueue();
  return container.queue;
}

/** Runs the strategy's size function, which may throw. */
export function measureChunk({ sizeOf }: QueueContainer, chunk: unknown): number {
  return sizeOf !== undefined ? +(sizeOf(chunk) as number) : 1;
}

/** https://streams.spec.whatwg.org/#enqueue-value-with-size */
export function enqueueValue(container: QueueContainer, value: unknown, size: number): void {
  if (!(size >= 0 && size < Infinity)) throw outOfRange('size() must return a finite number, 0 or more');
  const queue = ownQueue(container);
  if (container.sizeOf !== undefined) (queue.chunkSizes ??= new Fifo()).push(size);
  queue.push(value);
  queue.totalSize += size;
}

/** https://streams.spec.whatwg.org/#dequeue-value */
export function dequeueValue(queue: SizedQueue): unknown {
  const total = queue.totalSize - (queue.chunkSizes !== undefined ? queue.chunkSizes.shift() : 1);
  // Rounding errors can take the running total below zero.
  queue.totalSize = total < 0 ? 0 : total;
  return queue.shift();
}
