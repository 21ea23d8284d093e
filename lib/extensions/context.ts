// Keeping each stream in its own async context (AsyncLocalStorage). A promise's reaction runs in the context in which it
// was attached, whoever resolves the promise, and that needs nothing from the host.

import { Fifo } from '../queue/fifo';
import { hostGlobal } from './host-global';

/** Returns a function that runs `callback` once, a microtask later, in the async context of this call. */
export function inThisContext(callback: () => void): () => void {
  let wake!: () => void;
  new Promise<void>(resolve => (wake = resolve)).then(callback);
  return wake;
}

/** Runs a function at once, in the async context in which it was made. Node's `AsyncResource`. */
export interface Scope {
  runInAsyncScope<T>(job: () => T): T;
}

let HostScope: (new (name: string) => Scope) | null | undefined;

/** This async context, for what must not wait a microtask. Undefined where the host does not offer that. */
export function captureScope(): Scope | undefined {
  if (HostScope === undefined) {
    try {
      HostScope = hostGlobal('process')?.getBuiltinModule?.('node:async_hooks')?.AsyncResource ?? null;
    } catch {
      // A sandbox may define the method only to throw.
      HostScope = null;
    }
  }
  return HostScope ? new HostScope('millrace') : undefined;
}

const settled = /* @__PURE__ */ Promise.resolve();

/** Runs jobs in microtasks, called turns, in the async context in which it was made, whoever asks for them. */
export class OwnContext {
  private readonly jobs = new Fifo<() => void>();
  /** Undefined while a turn is on its way. */
  private wake: (() => void) | undefined = undefined;

  constructor() {
    this.wake = inThisContext(this.takeTurn);
  }

  /** Runs `job`, which must not throw, after the jobs before it and never inside this call. */
  post(job: () => void): void {
    const { wake } = this;
    this.jobs.push(job);
    this.wake = undefined;
    wake?.();
  }

  /** Like `post`, and settles as `job` does. */
  run<T>(job: () => T | PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.post(() => {
        try {
          resolve(job());
        } catch (error) {
          reject(error);
        }
      });
    });
  }

  private readonly takeTurn = (): void => {
    const { jobs } = this;
    if (jobs.length === 0) return void (this.wake = inThisContext(this.takeTurn));
    try {
      while (jobs.length > 0) jobs.shift()();
    } finally {
      // A busy stream will have another job by then, and a plain microtask costs less than being woken.
      settled.then(this.takeTurn);
    }
  };
}
