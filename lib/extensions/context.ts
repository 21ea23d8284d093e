// Keeping each stream in its own async context (AsyncLocalStorage). A promise's reaction runs in the context in which it
// was attached, whoever resolves the promise, and that needs nothing from the host: see `park`.

import { Fifo } from '../queue/fifo';
import { defer, park, tick } from '../webidl/promises';
import { nodeModule } from './host-global';

/** Runs a function at once, in the async context in which it was made. Node's `AsyncResource`. */
export interface Scope {
  runInAsyncScope<T>(job: () => T): T;
}

type ScopeClass = new (name: string) => Scope;

let HostScope: ScopeClass | false | undefined;

/** An imitation of Node may have the class only as a stub. */
function workingScopeClass(): ScopeClass | false {
  try {
    const Class: ScopeClass = nodeModule('async_hooks')?.AsyncResource;
    return !!Class && new Class('millrace').runInAsyncScope(() => true) === true && Class;
  } catch {
    return false;
  }
}

/** This async context, for what must not wait a microtask. Undefined where the host does not offer that. */
export function captureScope(): Scope | undefined {
  HostScope ??= workingScopeClass();
  return HostScope ? new HostScope('millrace') : undefined;
}

/** Runs jobs in microtasks, in the async context in which it was made, whoever posts them. */
export class JobQueue {
  private readonly jobs = new Fifo<() => void>();
  /** Undefined while a microtask is on its way. */
  private wake: (() => void) | undefined = undefined;

  constructor() {
    this.wake = park(this.runJobs);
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
    const { promise, resolve, reject } = defer<T>();
    this.post(() => {
      try {
        resolve(job() as T);
      } catch (error) {
        reject(error);
      }
    });
    return promise;
  }

  private readonly runJobs = (): void => {
    const { jobs } = this;
    if (jobs.length === 0) return void (this.wake = park(this.runJobs));
    try {
      while (jobs.length > 0) jobs.shift()();
    } finally {
      // A busy stream will have another job by then, and a plain microtask costs less than being woken.
      tick(this.runJobs);
    }
  };
}
