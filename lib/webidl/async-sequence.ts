// https://webidl.spec.whatwg.org/#js-async-sequence

import { getMethod } from './conversions';
import { mustBe } from './errors';
import { type Callback, type Dictionary, call, hasSymbols, isObject, noop } from './intrinsics';
import { asyncIteratorKeys, iteratorKey } from './iteration-keys';
import { promiseOf, react, rejectOnThrow, rejected, resolvedWith, settled } from './promises';

/** An opened async sequence. */
export interface Sequence {
  /** Set by the time the promise for the last step settles. */
  isExhausted: boolean;
  /** Gets the next value. Throws if the iterator does. */
  nextValue(): Promise<unknown>;
  /** Closes the iterator. Throws if the iterator does. */
  closeWith(reason: unknown): Promise<unknown>;
}

function checked(result: unknown): Dictionary {
  if (!isObject(result)) throw mustBe('An iterator, and each of its results,', 'an object');
  return result;
}

function callReturn(iterator: Dictionary, ...args: unknown[]): { returned: unknown } | undefined {
  const method = getMethod(iterator, 'return', "The iterator's return");
  return method && { returned: call(method, iterator, ...args) };
}

function openAsync(iterator: Dictionary): Sequence {
  const next = iterator.next as Callback;
  const unpack = (result: unknown): unknown => {
    sequence.isExhausted = !!checked(result).done;
    return sequence.isExhausted ? undefined : (result as Dictionary).value;
  };
  const sequence: Sequence = {
    isExhausted: false,
    nextValue: () => react(resolvedWith(checked(call(next, iterator))), unpack),
    closeWith(reason) {
      const closing = callReturn(iterator, reason);
      return closing ? react(resolvedWith(closing.returned), result => void checked(result)) : settled;
    },
  };
  return sequence;
}

/** https://tc39.es/ecma262/#sec-createasyncfromsynciterator, without the wrapper and its result objects. */
function openSync(iterator: Dictionary): Sequence {
  const next = iterator.next as Callback;
  const awaitValue = (result: unknown): Promise<unknown> => {
    sequence.isExhausted = !!checked(result).done;
    return promiseOf((result as Dictionary).value);
  };
  const closeAndRethrow = (error: unknown): never => {
    try {
      if (!sequence.isExhausted) callReturn(iterator);
    } catch {
      // As in a for-of loop, the first error wins.
    }
    throw error;
  };
  // Web IDL takes two more ticks to adopt the wrapper's promise and unpack its result.
  const deliver = (promise: Promise<unknown>): Promise<unknown> => react(react(promise));
  const sequence: Sequence = {
    isExhausted: false,
    nextValue() {
      try {
        return deliver(react(awaitValue(call(next, iterator)), undefined, closeAndRethrow));
      } catch (error) {
        return deliver(react(rejected(error)));
      }
    },
    closeWith(reason) {
      const value = rejectOnThrow(() => {
        const closing = callReturn(iterator, reason);
        return closing ? awaitValue(closing.returned) : settled;
      });
      return deliver(react(value, noop));
    },
  };
  return sequence;
}

/** Beyond the Standard: a stream from an implementation that has no async iteration. */
function iterateReader(reader: ReadableStreamDefaultReader): Dictionary {
  const release = (): void => reader.releaseLock();
  react(promiseOf(reader.closed), release, release);
  return {
    next: () => reader.read(),
    return: (reason: unknown) => react(promiseOf(reader.cancel(reason)), () => ({})),
  };
}

function iterateArray(array: unknown[]): Dictionary {
  let index = 0;
  return { next: () => ({ done: index >= array.length, value: array[index++] }) };
}

/** Converts `value` to an async sequence and opens it. */
export function openSequence(value: unknown): Sequence {
  if (isObject(value)) {
    let method: Callback | undefined;
    for (const key of asyncIteratorKeys()) method ??= getMethod(value, key, 'Symbol.asyncIterator');
    if (method) return openAsync(checked(call(method, value)));
    method = getMethod(value, iteratorKey, 'Symbol.iterator');
    if (method) return openSync(checked(call(method, value)));
    method = getMethod(value, 'getReader', 'getReader');
    if (method) return openAsync(iterateReader(call(method, value) as ReadableStreamDefaultReader));
    if (!hasSymbols && Array.isArray(value)) return openSync(iterateArray(value));
  }
  throw mustBe('The argument of from()', 'an iterable object or a stream; wrap a string in an array');
}
