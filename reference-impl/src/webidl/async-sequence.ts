/** https://webidl.spec.whatwg.org/#js-async-iterable */
import { Call, CreateIteratorResultObject, GetMethod, isObject, type Method } from './ecmascript';
import { PerformPromiseThen, PromiseResolve, promiseRejectedWith, promiseResolvedWith, react } from './promises';

export const END_OF_ITERATION = Symbol('end of iteration');

export interface AsyncSequence {
  object: object;
  method: Method;
  type: 'sync' | 'async';
}

interface IteratorRecord {
  iterator: Record<PropertyKey, unknown>;
  nextMethod: unknown;
}

function requireObject(value: unknown, what: string): Record<PropertyKey, unknown> {
  if (!isObject(value)) throw new TypeError(`${what} is not an object`);
  return value;
}

function rejectIfAbrupt(steps: () => Promise<unknown>): Promise<unknown> {
  try {
    return steps();
  } catch (error) {
    return promiseRejectedWith(error);
  }
}

export function convertToAsyncSequence(value: unknown): AsyncSequence {
  const object = requireObject(value, 'The iterable');
  const method = GetMethod(object, Symbol.asyncIterator);
  if (method !== undefined) return { object, method, type: 'async' };
  const syncMethod = GetMethod(object, Symbol.iterator);
  if (syncMethod === undefined) throw new TypeError('The value is not iterable');
  return { object, method: syncMethod, type: 'sync' };
}

export function openAsyncSequence(sequence: AsyncSequence): IteratorRecord {
  const iterator = requireObject(Call(sequence.method, sequence.object), 'The iterator');
  const record = { iterator, nextMethod: iterator.next };
  return sequence.type === 'sync' ? CreateAsyncFromSyncIterator(record) : record;
}

export function getNextValue(record: IteratorRecord): Promise<unknown> {
  return rejectIfAbrupt(() =>
    react(promiseResolvedWith(IteratorNext(record)), result => {
      const iterResult = requireObject(result, 'The result of next()');
      return iterResult.done ? END_OF_ITERATION : iterResult.value;
    }),
  );
}

export function closeAsyncIterator({ iterator }: IteratorRecord, reason: unknown): Promise<unknown> {
  return rejectIfAbrupt(() => {
    const returnMethod = GetMethod(iterator, 'return');
    if (returnMethod === undefined) return promiseResolvedWith(undefined);
    const returnPromise = promiseResolvedWith(Call(returnMethod, iterator, [reason]));
    return react(returnPromise, result => void requireObject(result, 'The result of return()'));
  });
}

function IteratorNext(record: IteratorRecord): Record<PropertyKey, unknown> {
  return requireObject(Call(record.nextMethod, record.iterator), 'The result of next()');
}

/** IteratorClose with a throw completion, which wins over whatever return() does. */
function IteratorCloseAndThrow({ iterator }: IteratorRecord, error: unknown): never {
  try {
    const returnMethod = GetMethod(iterator, 'return');
    if (returnMethod !== undefined) Call(returnMethod, iterator);
  } catch {
    throw error;
  }
  throw error;
}

/** https://tc39.es/ecma262/2025/#sec-createasyncfromsynciterator */
function CreateAsyncFromSyncIterator(sync: IteratorRecord): IteratorRecord {
  const iterator = {
    next: () => rejectIfAbrupt(() => AsyncFromSyncIteratorContinuation(IteratorNext(sync), sync, true)),
    return: (value: unknown) =>
      rejectIfAbrupt(() => {
        const returnMethod = GetMethod(sync.iterator, 'return');
        if (returnMethod === undefined) return promiseResolvedWith(CreateIteratorResultObject(value, true));
        const result = requireObject(Call(returnMethod, sync.iterator, [value]), 'The result of return()');
        return AsyncFromSyncIteratorContinuation(result, sync, false);
      }),
  };
  return { iterator, nextMethod: iterator.next };
}

function AsyncFromSyncIteratorContinuation(
  result: Record<PropertyKey, unknown>,
  sync: IteratorRecord,
  closeOnRejection: boolean,
): Promise<unknown> {
  const done = Boolean(result.done);
  const value = result.value;
  const closeIterator = !done && closeOnRejection ? (error: unknown) => IteratorCloseAndThrow(sync, error) : undefined;
  let valueWrapper: Promise<unknown>;
  try {
    valueWrapper = PromiseResolve(value);
  } catch (error) {
    closeIterator?.(error);
    throw error;
  }
  return PerformPromiseThen(valueWrapper, unwrapped => CreateIteratorResultObject(unwrapped, done), closeIterator);
}
