import { checkFunction } from '../arguments';
import { hasMethod } from '../streams';
import type { Operator } from '../types';
import { operator } from './relay';

/** Emits what `select` returns for each chunk. A promise is awaited before the next chunk is read. */
export function map<T, R = T>(select: (chunk: T, index: number) => R | PromiseLike<R>): Operator<T, R> {
  checkFunction(select, "map()'s argument");
  return operator<T, R>(output => {
    let index = 0;
    let awaited = 0;
    const onSelected = (result: R): void => {
      awaited = 0;
      output.emit(result);
      output.advance();
    };
    return {
      waitsFor: "the promise from map()'s function",
      heldChunks: () => awaited,
      wantsChunk: hasDemand => hasDemand && !awaited,
      accept(chunk) {
        const result = select(chunk, index++);
        if (!hasMethod(result, 'then')) return output.emit(result as R);
        awaited = 1;
        Promise.resolve(result).then(onSelected, error => output.fail(error));
      },
    };
  });
}
