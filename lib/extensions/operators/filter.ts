import type { Untyped } from '../../types';
import { checkFunction } from '../arguments';
import { operator } from '../segment/operator';
import { isThenable } from '../streams';
import type { Operator, PassThrough } from '../types';

/** Emits the chunks that pass `test`, narrowing their type if it is a type guard. */
export function filter<T, Kept extends T>(test: (chunk: T, index: number) => chunk is Kept): Operator<T, Kept>;
/** Emits the chunks that pass a test of any value, such as `Boolean`, keeping their type. */
export function filter<T = Untyped>(test: (chunk: unknown, index: number) => unknown): PassThrough<T>;
/** Emits the chunks for which `test` returns something truthy. A promise is awaited before the next chunk is read. */
export function filter<T>(test: (chunk: T, index: number) => unknown): PassThrough<T>;
export function filter<T>(test: (chunk: T, index: number) => unknown): Operator<T, T> {
  checkFunction(test, "filter()'s argument");
  return operator<T, T>(stage => {
    let index = 0;
    let isAwaiting = false;
    const keepIfTrue = (chunk: T, verdict: PromiseLike<unknown>): void => {
      isAwaiting = true;
      stage.follow(verdict, isKept => {
        isAwaiting = false;
        if (isKept) stage.emit(chunk);
      });
    };
    return {
      obstacle: () => isAwaiting && "the promise from filter()'s function",
      heldChunks: () => (isAwaiting ? 1 : 0),
      wantsChunk: hasDemand => hasDemand === true && isAwaiting === false,
      accept(chunk) {
        const verdict = test(chunk, index++);
        if (isThenable(verdict)) return keepIfTrue(chunk, verdict);
        if (verdict) stage.emit(chunk);
        return true;
      },
    };
  });
}
