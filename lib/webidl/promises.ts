// Promise helpers that use only what was captured at load. An internal promise is never passed to a resolve function,
// because that would look up its `then`; `adopt` has the same timing without the look-up.

import { type Callback, call, isObject, noop, uncurry } from './intrinsics';

const NativePromise = Promise;
const { then } = NativePromise.prototype;

/** `Promise.resolve`. A promise is returned as it is, which the Standard's "a promise resolved with" does not do. */
export const promiseOf = NativePromise.resolve.bind(NativePromise) as <T = void>(value?: T) => Promise<T>;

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

/** https://webidl.spec.whatwg.org/#a-promise-resolved-with */
export function resolvedWith<T>(value: T): Promise<T> {
  return isObject(value) ? new NativePromise(resolve => resolve(value)) : promiseOf(value);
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

/** Invokes an optional callback whose Web IDL return type is a promise. */
export function invoke(callback: Callback | undefined, thisValue: unknown, ...args: unknown[]): Promise<unknown> {
  return callback ? rejectOnThrow(() => resolvedWith(call(callback, thisValue, ...args))) : settled;
}

/** Runs `callback` once `count` successive microtasks have had their turn. */
export function afterTicks(count: number, callback: () => void): void {
  tick(count > 1 ? () => afterTicks(count - 1, callback) : callback);
}

/**
 * Returns a function that schedules `callback` as `tick` would, once. The callback runs in the async context
 * (AsyncLocalStorage) of whoever parked it rather than of whoever wakes it.
 */
export function park(callback: () => void): () => void {
  let wake!: () => void;
  react(
    new NativePromise<void>(resolve => {
      wake = resolve;
    }),
    callback,
  );
  return wake;
}

/** A promise and its resolving functions. Settling it before the first `get()` skips making the functions. */
export class Deferred<T = void> {
  private promise: Promise<T> | undefined = undefined;
  private resolvePromise: ((value: T) => void) | undefined = undefined;
  private rejectPromise: ((reason: unknown) => void) | undefined = undefined;

  get(): Promise<T> {
    return (this.promise ??= new NativePromise<T>((resolve, reject) => {
      this.resolvePromise = resolve;
      this.rejectPromise = reject;
    }));
  }

  resolve(value: T): void {
    if (this.resolvePromise) this.resolvePromise(value);
    else this.promise ??= promiseOf(value);
  }

  reject(reason: unknown): void {
    if (this.rejectPromise) this.rejectPromise(reason);
    else this.promise ??= rejected(reason);
  }
}

/** Resolves `deferred` with an internal promise. */
export function adopt<T>(deferred: Deferred<T>, promise: Promise<T>): void {
  tick(() => {
    react(
      promise,
      value => deferred.resolve(value),
      reason => deferred.reject(reason),
    );
  });
}
