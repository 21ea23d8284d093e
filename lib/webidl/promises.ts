// Promise helpers that use only what was captured at load. An internal promise is never passed to a resolve function,
// because that would look up its `then`; `adopt` has the same timing without the look-up.

import { type Callback, call, isObject, noop, uncurry } from './intrinsics';

export const NativePromise = Promise;
const { then } = NativePromise.prototype;

/** `Promise.resolve`. A promise is returned as it is, which the Standard's "a promise resolved with" does not do. */
export const promiseOf = NativePromise.resolve.bind(NativePromise) as <T = void>(value?: T) => Promise<Awaited<T>>;

export const rejected: (reason: unknown) => Promise<never> = NativePromise.reject.bind(NativePromise);

/** Shared, so never handed to a program. */
export const settled = promiseOf();

/** Runs `callback` in a microtask. Cheaper than `queueMicrotask`, and out of the reach of fake timers. */
export const tick: (callback: () => void) => unknown = then.bind(settled);

/** https://webidl.spec.whatwg.org/#dfn-perform-steps-once-promise-is-settled */
export const react =
  uncurry<<T, U = T>(promise: Promise<T>, onValue?: (value: T) => U, onError?: (reason: unknown) => U) => Promise<U>>(
    then,
  );

const wrapByAsync = __ES5__ ? undefined : async <T>(value: T): Promise<T> => value;

/** An async function is a third faster than the constructor, but is of no use where `Promise` is a library's. */
const wrap =
  wrapByAsync?.(0) instanceof NativePromise
    ? wrapByAsync!
    : <T>(value: T): Promise<T> => new NativePromise(resolve => resolve(value));

/** https://webidl.spec.whatwg.org/#a-promise-resolved-with */
export function resolvedWith<T>(value: T): Promise<T> {
  return isObject(value) ? wrap(value) : promiseOf(value);
}

export function markHandled(promise: Promise<unknown>): void {
  react(promise, undefined, noop);
}

/** Runs `steps` and returns its promise, or a rejected one if it throws. */
export function rejectOnThrow<T>(steps: () => Promise<T>): Promise<T> {
  try {
    return steps();
  } catch (error) {
    return rejected(error);
  }
}

/** Invokes an optional start(), whose exceptions are the constructor's. */
export function invokeStart(start: Callback | undefined, thisValue: unknown, controller: unknown): Promise<unknown> {
  return start ? resolvedWith(call(start, thisValue, controller)) : settled;
}

/** Invokes an optional callback whose Web IDL return type is a promise. */
export function invoke(callback: Callback | undefined, thisValue: unknown, ...args: unknown[]): Promise<unknown> {
  return callback ? rejectOnThrow(() => resolvedWith(call(callback, thisValue, ...args))) : settled;
}

/**
 * Returns a function that schedules `callback` as `tick` would, once. The callback runs in the async context
 * (AsyncLocalStorage) of whoever parked it rather than of whoever wakes it.
 */
export function park(callback: () => void): () => void {
  const { promise, resolve } = defer();
  react(promise, callback);
  return resolve;
}

export interface Deferred<T = void> {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(reason: unknown): void;
}

export function defer<T = void>(): Deferred<T> {
  let resolve!: (value: T) => void;
  let reject!: (reason: unknown) => void;
  const promise = new NativePromise<T>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  return { promise, resolve, reject };
}

/** Resolves `deferred` with an internal promise. */
export function adopt<T>(deferred: Deferred<T>, promise: Promise<T>): void {
  tick(() => void react(promise, deferred.resolve, deferred.reject));
}
