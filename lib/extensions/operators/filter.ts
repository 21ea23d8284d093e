import type { Untyped } from '../../types';
import { checkFunction } from '../arguments';
import { isThenable } from '../streams';
import type { Operator, PassThrough } from '../types';
import { operator } from './relay';

/** Emits the chunks that pass `test`, narrowing their type if it is a type guard. */
export function filter<T, Kept extends T>(test: (chunk: T, index: number) => chunk is Kept): Operator<T, Kept>;
/** Emits the chunks that pass a test of any value, such as `Boolean`, keeping their type. */
export function filter<T = Untyped>(test: (chunk: unknown, index: number) => unknown): PassThrough<T>;
/** Emits the chunks for which `test` returns something truthy. A promise is awaited before the next chunk is read. */
export function filter<T>(test: (chunk: T, index: number) => unknown): PassThrough<T>;
export function filter<T>(test: (chunk: T, index: number) => unknown): Operator<T, T> {
  checkFunction(test, "filter()'s argument");
  return operator<T, T>(output => {
    let index = 0;
    let awaited = 0;
    const decide = (chunk: T, isKept: unknown): void => {
      awaited = 0;
      if (isKept) output.emit(chunk);
      output.advance();
    };
    return {
      waitsFor: "the promise from filter()'s function",
      heldChunks: () => awaited,
      wantsChunk: hasDemand => hasDemand && !awaited,
      accept(chunk) {
        const verdict = test(chunk, index++);
        if (!isThenable(verdict)) return decide(chunk, verdict);
        awaited = 1;
        Promise.resolve(verdict).then(
          isKept => decide(chunk, isKept),
          error => output.fail(error),
        );
      },
    };
  });
}
