import { checkDuration, toOptions } from '../arguments';
import { CallbackList } from './callback-list';
import { now, postTaskAfterTimers } from './host';
import type { IScheduler, Withdraw } from './types';
import { WakeUp } from './wake-up';

export interface TimeSliceSchedulerOptions {
  /** How many milliseconds to run for before yielding. The default is 5. */
  budget?: number;
}

/** Calls back without leaving the task until its budget is spent, and then lets timers, input and painting run. */
export class TimeSliceScheduler implements IScheduler {
  private readonly budget: number;
  private readonly callbacks = new CallbackList(() => this.nextSlice.cancel());
  private readonly nextSlice = new WakeUp(postTaskAfterTimers, () => {
    this.deadline = now() + this.budget;
    this.runNext();
  });
  private deadline = -Infinity;
  private isContinuing = false;

  /** Takes the budget itself, or options. */
  constructor(options?: number | TimeSliceSchedulerOptions) {
    const { budget = 5 } = typeof options === 'number' ? { budget: options } : toOptions(options);
    this.budget = checkDuration(budget, 'budget');
  }

  schedule(callback: () => void): Withdraw {
    const withdraw = this.callbacks.add(callback);
    this.continueSoon();
    return withdraw;
  }

  /** A callback only starts a chunk on its way. The microtask lets that work count before the clock is read. */
  private continueSoon(): void {
    if (this.isContinuing) return;
    this.isContinuing = true;
    Promise.resolve().then(this.continueSlice);
  }

  private readonly continueSlice = (): void => {
    this.isContinuing = false;
    if (!this.callbacks.length) return;
    if (now() < this.deadline) this.runNext();
    else this.nextSlice.request();
  };

  private runNext(): void {
    try {
      this.callbacks.take()!();
    } finally {
      if (this.callbacks.length) this.continueSoon();
    }
  }
}
