import { checkDuration, toOptions } from '../arguments';
import { Slices, USUAL_SLICE } from './slices';
import { postTaskAfterTimers } from './tasks';
import type { IScheduler, Withdraw } from './types';

/** The options of a `TimeSliceScheduler`. */
export interface TimeSliceSchedulerOptions {
  /** How many milliseconds to run for before yielding. The default is 5. */
  budget?: number;
}

/** Calls back without leaving the task until its budget is spent, and then lets timers, input and painting run. */
export class TimeSliceScheduler implements IScheduler {
  private readonly slices: Slices;

  /** Takes the budget itself, or options. */
  constructor(options?: number | TimeSliceSchedulerOptions) {
    const { budget = USUAL_SLICE } = typeof options === 'number' ? { budget: options } : toOptions(options);
    checkDuration(budget, 'budget');
    this.slices = new Slices(postTaskAfterTimers, () => budget);
  }

  schedule(callback: () => void): Withdraw {
    return this.slices.add(callback);
  }
}
