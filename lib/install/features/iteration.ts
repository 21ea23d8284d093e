import { ReadableStream as OwnReadable } from '../../ponyfill';
import { toDictionary } from '../../webidl/conversions';
import type { Dictionary } from '../../webidl/intrinsics';
import { asyncIteratorKeys } from '../../webidl/iteration-keys';
import { addMissing, define } from '../patch';

/** Makes the host's streams async iterable, if they are not. */
export function addIteration(prototype: object): void {
  const { values } = {
    values(this: ReadableStream, options: unknown = undefined): unknown {
      const { preventCancel } = toDictionary(options, 'The options');
      const reader = this.getReader();
      // from() takes anything with getReader(), and cancels the reader when the iteration ends early.
      if (preventCancel) reader.cancel = reader.releaseLock as never;
      return OwnReadable.from({ getReader: () => reader }).values();
    },
  };
  const wasMissing = addMissing(prototype, 'values', values);
  // Another polyfill's streams may have the method, but not under the key that compiled `for await` looks for.
  asyncIteratorKeys().forEach(key => {
    if (wasMissing || !(key in prototype)) define(prototype, key, (prototype as Dictionary).values);
  });
}
