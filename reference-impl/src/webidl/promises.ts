/** https://webidl.spec.whatwg.org/#js-promise-manipulation */
import { probe } from '../probe';
import { Call } from './ecmascript';

const IntrinsicPromise = Promise;
const intrinsicThen = Promise.prototype.then;

/** "A new promise". */
export class Capability<T = unknown> {
  readonly promise: Promise<T>;
  pending = true;
  #resolve!: (value: T | Promise<T>) => void;
  #reject!: (reason: unknown) => void;

  constructor() {
    this.promise = new IntrinsicPromise<T>((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  resolve(value: T | Promise<T>): this {
    this.pending = false;
    this.#resolve(value);
    return this;
  }

  reject(reason: unknown): this {
    this.pending = false;
    this.#reject(reason);
    return this;
  }

  markAsHandled(): this {
    markAsHandled(this.promise);
    return this;
  }
}

export function promiseResolvedWith(value: unknown): Promise<unknown> {
  return new Capability().resolve(value).promise;
}

export function promiseRejectedWith(reason: unknown): Promise<unknown> {
  return new Capability().reject(reason).promise;
}

export function PromiseResolve(value: unknown): Promise<unknown> {
  return IntrinsicPromise.resolve(value);
}

export function markAsHandled(promise: Promise<unknown>): void {
  Call(intrinsicThen, promise, [undefined, () => {}]);
}

type Steps = (value: unknown) => unknown;

export function PerformPromiseThen(
  promise: Promise<unknown>,
  onFulfilled?: Steps,
  onRejected?: Steps,
  delay = probe.reactionDelay?.() ?? 0,
): Promise<unknown> {
  for (; delay > 0; delay--) {
    promise = Call(intrinsicThen, promise) as Promise<unknown>;
  }
  return Call(intrinsicThen, promise, [onFulfilled, onRejected]) as Promise<unknown>;
}

/** With no rejection steps a rejection passes straight through. Web IDL's wording would take two microtasks more. */
export function react(promise: Promise<unknown>, fulfilled?: Steps, rejected?: Steps): Promise<unknown> {
  return PerformPromiseThen(promise, fulfilled, rejected);
}

/** "Upon fulfillment" and "upon rejection", whose derived promises the Standard never means to be seen. */
export function upon(promise: Promise<unknown>, fulfillment: Steps | undefined, rejection: Steps = () => {}): void {
  PerformPromiseThen(
    promise,
    value => void fulfillment?.(value),
    reason => void rejection(reason),
  );
}

export function queueAMicrotask(steps: () => void): void {
  upon(promiseResolvedWith(undefined), steps);
}

/** No caller uses the list of results, so this resolves with undefined. */
export function getAPromiseForWaitingForAll(promises: Promise<unknown>[]): Promise<unknown> {
  const result = new Capability();
  let fulfilledCount = 0;
  if (promises.length === 0) queueAMicrotask(() => result.resolve(undefined));
  for (const promise of promises) {
    upon(
      promise,
      () => ++fulfilledCount === promises.length && result.resolve(undefined),
      reason => result.reject(reason),
    );
  }
  return result.promise;
}
