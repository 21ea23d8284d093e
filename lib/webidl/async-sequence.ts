// https://webidl.spec.whatwg.org/#js-async-sequence

import { getMethod } from './conversions';
import { mustBe } from './errors';
import { type Callback, type Dictionary, call, hasSymbols, isObject, noop } from './intrinsics';
import { asyncIteratorKeys, iteratorKey } from './iteration-keys';
import { promiseOf, react, rejectOnThrow, rejected, resolvedWith, settled, tick } from './promises';

/** An opened async sequence. */
export interface Sequence {
  /** Gets the next value, and tells the listener when a reaction to Web IDL's promise for it would run. */
  advance(): void;
  /** Closes the iterator. Throws if the iterator does. */
  closeWith(reason: unknown): Promise<unknown>;
}

export interface SequenceListener {
  onValue(value: unknown, isDone: boolean): void;
  onFailure(error: unknown): void;
}

function checked(result: unknown): Dictionary {
  if (!isObject(result)) throw mustBe('An iterator, and each of its results,', 'an object', 'INVALID_STATE');
  return result;
}

function returnMethod(iterator: Dictionary): Callback | undefined {
  return getMethod(iterator, 'return', "The iterator's return");
}

function openAsync(iterator: Dictionary, { onValue, onFailure }: SequenceListener): Sequence {
  const next = iterator.next as Callback;
  let isDone: boolean;
  const unpack = (result: unknown): unknown => {
    const members = checked(result);
    isDone = !!members.done;
    return isDone ? undefined : members.value;
  };
  const nextValue = (): Promise<unknown> => react(resolvedWith(checked(call(next, iterator))), unpack);
  const deliver = (value: unknown): void => onValue(value, isDone);
  return {
    advance: () => void react(rejectOnThrow(nextValue), deliver, onFailure),
    closeWith(reason) {
      const method = returnMethod(iterator);
      return method ? react(resolvedWith(call(method, iterator, reason)), result => void checked(result)) : settled;
    },
  };
}

/**
 * https://tc39.es/ecma262/#sec-createasyncfromsynciterator, without the wrapper and its result objects. Once a value
 * has been awaited, Web IDL takes three more ticks to adopt the wrapper's promise, unpack its result and react.
 */
function openSync(iterator: Dictionary, { onValue, onFailure }: SequenceListener): Sequence {
  const next = iterator.next as Callback;
  let isDone: boolean;
  let awaited: unknown;
  const awaitValue = (result: unknown, isReturn?: boolean): Promise<unknown> => {
    const { done } = checked(result);
    if (!isReturn) isDone = !!done;
    return promiseOf((result as Dictionary).value);
  };
  const deliver = (): void => {
    const value = awaited;
    awaited = undefined;
    onValue(value, isDone);
  };
  const deliverInOneTick = (): void => void tick(deliver);
  const deliverInTwoTicks = (): void => void tick(deliverInOneTick);
  const onAwaited = (value: unknown): void => {
    awaited = value;
    tick(deliverInTwoTicks);
  };
  const fail = (error: unknown): void => void react(react(react(rejected(error))), undefined, onFailure);
  const closeAndFail = (error: unknown): void => {
    try {
      if (!isDone) call(returnMethod(iterator) ?? noop, iterator);
    } catch {
      // As in a for-of loop, the first error wins.
    }
    fail(error);
  };
  return {
    advance() {
      try {
        react(awaitValue(call(next, iterator)), onAwaited, closeAndFail);
      } catch (error) {
        react(rejected(error), undefined, fail);
      }
    },
    closeWith(reason) {
      const closing = rejectOnThrow(() => {
        const method = returnMethod(iterator);
        return method ? awaitValue(call(method, iterator, reason), true) : settled;
      });
      return react(react(react(closing, noop)));
    },
  };
}

/** Beyond the Standard: a stream from an implementation that has no async iteration. */
function iterateReader(reader: ReadableStreamDefaultReader): Dictionary {
  const releaseIfDone = (result: ReadableStreamReadResult<unknown>): unknown => {
    if (result.done) reader.releaseLock();
    return result;
  };
  const releaseAndRethrow = (error: unknown): never => {
    reader.releaseLock();
    throw error;
  };
  return {
    next: () => react(promiseOf(reader.read()), releaseIfDone, releaseAndRethrow),
    return(reason: unknown) {
      const cancelled = promiseOf(reader.cancel(reason));
      reader.releaseLock();
      return react(cancelled, () => ({}));
    },
  };
}

function iterateArray(array: unknown[]): Dictionary {
  let index = 0;
  return { next: () => ({ done: index >= array.length, value: array[index++] }) };
}

/** Converts `value` to an async sequence and opens it. */
export function openSequence(value: unknown, listener: SequenceListener): Sequence {
  if (isObject(value)) {
    let method: Callback | undefined;
    for (const key of asyncIteratorKeys()) method ??= getMethod(value, key, 'Symbol.asyncIterator');
    if (method) return openAsync(checked(call(method, value)), listener);
    method = getMethod(value, iteratorKey, 'Symbol.iterator');
    if (method) return openSync(checked(call(method, value)), listener);
    method = getMethod(value, 'getReader', 'getReader');
    if (method) return openAsync(iterateReader(call(method, value) as ReadableStreamDefaultReader), listener);
    if (!hasSymbols && Array.isArray(value)) return openSync(iterateArray(value), listener);
  }
  throw mustBe(
    'The argument of from()',
    'an iterable object or a stream; wrap a string in an array',
    'ARG_NOT_ITERABLE',
  );
}
