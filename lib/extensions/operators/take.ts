import type { Untyped } from '../../types';
import { checkLimit } from '../arguments';
import { passThrough } from '../segment/operator';
import type { PassThrough } from '../types';

/** Emits the first `count` chunks, reading no more than those, and then closes and cancels the source. */
export function take<T = Untyped>(count: number): PassThrough<T> {
  checkLimit(count, "take()'s argument", 0);
  return passThrough<T>(stage => {
    let left = count;
    // The output is still being made, and may never be read.
    if (!left) stage.runSoon(() => stage.finish());
    return {
      wantsChunk: hasDemand => hasDemand && left > 0,
      accept(chunk) {
        stage.emit(chunk);
        if (!--left) stage.finish();
      },
    };
  });
}
