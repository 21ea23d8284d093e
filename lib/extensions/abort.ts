import type { AbortSignal, Untyped } from '../types';
import { abortReason, abortWith } from '../webidl/abort-reason';
import { mustBe } from '../webidl/errors';
import { hasMethod } from './streams';

/** Takes any implementation's signal, such as jsdom's. */
export function checkSignal(signal: Untyped): AbortSignal | undefined {
  if (signal == null) return undefined;
  if (hasMethod(signal, 'addEventListener') && typeof signal.aborted === 'boolean') return signal;
  throw mustBe('signal', "an AbortSignal, such as an AbortController's signal property");
}

/** Puts a listener ahead of most others, any of which could stop the event. */
const CAPTURE = { capture: true };

/** Calls everything that waits for one signal, because Node warns of a signal with many listeners. */
class SharedListener {
  readonly callbacks = new Set<(reason: unknown) => void>();

  constructor(private readonly signal: AbortSignal) {}

  readonly listener = (): void => {
    const { callbacks, signal } = this;
    signal.removeEventListener('abort', this.listener, CAPTURE);
    for (const callback of callbacks) {
      callbacks.delete(callback);
      callback(abortReason(signal));
    }
  };
}

const sharedListeners = /* @__PURE__ */ new WeakMap<AbortSignal, SharedListener>();

/** Calls `callback`, at once if the signal is already aborted. Returns the function that ends the wait. */
export function onAbort(signal: AbortSignal, callback: (reason: unknown) => void): (() => void) | undefined {
  if (signal.aborted) return void callback(abortReason(signal));
  if (!sharedListeners.has(signal)) sharedListeners.set(signal, new SharedListener(signal));
  const { callbacks, listener } = sharedListeners.get(signal)!;
  if (callbacks.add(callback).size === 1) signal.addEventListener('abort', listener, CAPTURE);
  return () => {
    if (callbacks.delete(callback) && !callbacks.size) signal.removeEventListener('abort', listener, CAPTURE);
  };
}

/** The `{ signal }` that a program's function is given. Most never ask for the signal, which is costly to make. */
export class LazyAborter {
  readonly call: { readonly signal: AbortSignal };
  private aborter: AbortController | undefined = undefined;
  private cause: [reason: unknown] | undefined = undefined;

  constructor() {
    this.call = Object.defineProperty({} as Untyped, 'signal', { enumerable: true, get: () => this.getSignal() });
  }

  abort(reason: unknown): void {
    this.cause ??= [reason];
    if (this.aborter) abortWith(this.aborter, reason);
  }

  private getSignal(): AbortSignal | undefined {
    if (!this.aborter && typeof AbortController === 'function') {
      this.aborter = new AbortController();
      if (this.cause) this.abort(this.cause[0]);
    }
    return this.aborter?.signal;
  }
}
