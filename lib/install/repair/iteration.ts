import { ReadableStream as OwnReadable } from '../../ponyfill';
import { toDictionary } from '../../webidl/conversions';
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
  if (addMissing(prototype, 'values', values)) define(prototype, asyncIteratorKeys()[0], values);
}
