import { checkDuration, toOptions } from '../arguments';
import { offerShortcut } from './shortcut';
import { Slices, USUAL_SLICE } from './slices';
import { postTaskAfterTimers } from './tasks';
import type { IScheduler, Withdraw } from './types';

/** The options of a `TimeSliceScheduler`. */
export interface TimeSliceSchedulerOptions {
  /** How many milliseconds to run for before yielding. The default is 5. */
  budget?: number;
}

/** A scheduler that calls back within one task until its budget is spent, then lets timers, input and painting run. */
export class TimeSliceScheduler implements IScheduler {
  private readonly slices: Slices;

  /** Makes a scheduler from a budget in milliseconds, or from options. Streams that use it share that budget. */
  constructor(options?: number | TimeSliceSchedulerOptions) {
    const { budget = USUAL_SLICE } = typeof options === 'number' ? { budget: options } : toOptions(options);
    checkDuration(budget, 'budget');
    this.slices = new Slices(postTaskAfterTimers, () => budget);
    offerShortcut(this, TimeSliceScheduler.prototype.schedule, this.slices);
  }

  /** Queues `callback` for this slice of time or a later one, and returns a function that withdraws it. */
  schedule(callback: () => void): Withdraw {
    return this.slices.add(callback);
  }
}
