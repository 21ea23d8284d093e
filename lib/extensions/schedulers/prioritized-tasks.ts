import type { Untyped } from '../../types';
import { promiseOf } from '../../webidl/promises';
import { hasMethod } from '../streams';
import { now } from './host';
import { postTask, postTaskAfterTimers } from './tasks';
import type { Priority, Withdraw } from './types';

/** In milliseconds: the length at which browsers call a task long. */
const LONGEST_HOLD_UP = 50;

declare const scheduler: Untyped;

function hostHasPriorities(): boolean {
  return typeof scheduler === 'object' && hasMethod(scheduler, 'postTask') && typeof AbortController === 'function';
}

function postToHost(callback: () => void, priority: Priority): Withdraw {
  const aborter = new AbortController();
  const { signal } = aborter;
  promiseOf(scheduler.postTask(callback, { priority, signal })).catch(error => {
    // Aborting a task rejects its promise.
    if (!signal.aborted) throw error;
  });
  return () => aborter.abort();
}

/** Tells the host each task's priority, where it has a scheduler, so that it can weigh the task against the page's. */
export class PrioritizedTasks {
  /** When an ordinary task was posted that has yet to run. */
  private heldUpSince: number | undefined;

  post(callback: () => void, priority: Priority): Withdraw {
    if (!hostHasPriorities()) return postTask(callback);
    if (priority === 'user-blocking' && this.timeHeldUp() > LONGEST_HOLD_UP) return postTaskAfterTimers(callback);
    return postToHost(callback, priority);
  }

  /** Browsers run no timer or message for as long as one 'user-blocking' task follows another. */
  private timeHeldUp(): number {
    if (this.heldUpSince === undefined) {
      this.heldUpSince = now();
      postTask(() => (this.heldUpSince = undefined));
    }
    return now() - this.heldUpSince;
  }
}
