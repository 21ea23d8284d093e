import type { Untyped } from '../../types';
import { checkCount, checkDuration, toOptions } from '../arguments';
import { operator } from '../segment/operator';
import type { Batcher } from '../types';
import { Timer, type TimingOptions, toClock } from './clock';

/** The options of `batch()`, which needs `size`, `maxWait` or both. */
export interface BatchOptions extends TimingOptions {
  /** The most chunks in a batch. With only `maxWait` it is 10,000, which bounds the memory that a fast source takes. */
  size?: number;
  /** How many milliseconds after its first chunk a batch ends. By default it waits to be full. */
  maxWait?: number;
}

/** Gathers chunks into arrays, each ended by its size, by the time since its first chunk, or by the source's end. */
export function batch<T = Untyped>(options: BatchOptions): Batcher<T> {
  const { size = 10_000, maxWait, scheduler } = toOptions(options, "batch()'s argument");
  if (options?.size === undefined && maxWait === undefined) {
    throw new TypeError('Nothing would end a batch; give batch() a size, a maxWait or both');
  }
  checkCount(size, 'size');
  if (maxWait !== undefined) checkDuration(maxWait, 'maxWait');
  const clock = toClock(scheduler);
  return operator<T, T[]>(stage => {
    const timer = new Timer(stage, clock);
    let chunks: T[] = [];
    let endsAt = 0;
    const end = (): void => {
      const finished = chunks;
      chunks = [];
      timer.stop();
      if (finished.length) stage.emit(finished);
    };
    const addInTime = (chunk: T, wait: number): void => {
      // A source that is always ready keeps timers from running.
      if (timer.isRunning() && clock.now() > endsAt) end();
      if (chunks.push(chunk) === size) return end();
      if (chunks.length > 1) return;
      endsAt = clock.now() + wait;
      timer.restart(wait, end);
    };
    return {
      heldChunks: () => chunks.length,
      accept(chunk) {
        if (maxWait !== undefined) addInTime(chunk, maxWait);
        else if (chunks.push(chunk) === size) end();
        return true;
      },
      flush: end,
      withdraw: () => timer.stop(),
    };
  }) as Batcher<T>;
}
