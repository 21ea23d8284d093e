import type { Untyped } from '../../types';
import { checkLimit } from '../arguments';
import type { PassThrough } from '../types';
import { passThrough } from './relay';

/** Emits the first `count` chunks, reading no more than those, and then closes and cancels the source. */
export function take<T = Untyped>(count: number): PassThrough<T> {
  checkLimit(count, "take()'s argument", 0);
  return passThrough<T>(output => {
    let left = count;
    // The output is still being made, and may never be read.
    if (!left) output.context.post(() => output.finish());
    return {
      heldChunks: () => 0,
      wantsChunk: hasDemand => hasDemand && left > 0,
      accept(chunk) {
        output.emit(chunk);
        if (!--left) output.finish();
      },
    };
  });
}
