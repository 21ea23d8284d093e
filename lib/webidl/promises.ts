// Promise helpers that use only what was captured at load. An internal promise is never passed to a resolve function,
// because that would look up its `then`; `adopt` has the same timing without the look-up.

import { type Callback, call, getPrototypeOf, isObject, noop, uncurry } from './intrinsics';

const wrapByAsync = __ES5__ ? undefined : async <T>(value: T): Promise<T> => value;

/**
 * The class of an async function's promises, since the global `Promise` may be a library's, with a timing of its own.
 * Undefined if the library has taken over that class's `then` too, as zone.js and core-js do.
 */
function enginePromiseClass(): PromiseConstructor | undefined {
  const promise = wrapByAsync?.(0);
  const Class = promise?.constructor as PromiseConstructor | undefined;
  const isWhole = Class && [promise, promise!.then(noop)].every(made => getPrototypeOf(made) === Class.prototype);
  return isWhole ? Class : undefined;
}

const EnginePromise = /* @__PURE__ */ enginePromiseClass();

export const NativePromise = EnginePromise ?? Promise;
const promisePrototype = NativePromise.prototype;
const { then } = promisePrototype;

/** `Promise.resolve`. A promise is returned as it is, which the Standard's "a promise resolved with" does not do. */
export const promiseOf = NativePromise.resolve.bind(NativePromise) as <T = void>(value?: T) => Promise<Awaited<T>>;

export const rejected: (reason: unknown) => Promise<never> = NativePromise.reject.bind(NativePromise);

/** Shared, so never handed to a program. */
export const settled = promiseOf();

/** Runs `callback` in a microtask. Cheaper than `queueMicrotask`, and out of the reach of fake timers. */
export const tick: (callback: () => void) => unknown = then.bind(settled);

const capturedThen = uncurry<typeof react>(then);

/**
 * https://webidl.spec.whatwg.org/#dfn-perform-steps-once-promise-is-settled
 * A promise of another class, such as the host's beside a library's, may work only with its own `then`.
 */
export function react<T, U = T>(
  promise: Promise<T>,
  onValue?: (value: T) => U,
  onError?: (reason: unknown) => U,
): Promise<U> {
  return getPrototypeOf(promise) === promisePrototype
    ? capturedThen(promise, onValue, onError)
    : promise.then(onValue, onError);
}

/** An async function is a third faster than the constructor. */
const wrap = EnginePromise ? wrapByAsync! : <T>(value: T): Promise<T> => new NativePromise(resolve => resolve(value));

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

/** Runs `steps` once `promise` has settled, either way. */
export function after<T>(promise: Promise<unknown>, steps: () => Promise<T>): Promise<T> {
  const result = defer<T>();
  const run = (): void => adopt(result, steps());
  react(promise, run, run);
  return result.promise;
}
