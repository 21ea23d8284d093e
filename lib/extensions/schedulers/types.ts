/** A scheduler, which decides when a callback runs. Any object with this method can be given to `schedule()`. */
export interface IScheduler {
  /** Calls `callback` once, now or later. If it returns a function, that is called to withdraw the callback. */
  schedule(callback: () => void): unknown;
}

/** A scheduler with a clock, which can stand in for the host's timers. */
export interface ITimedScheduler extends IScheduler {
  /** Returns the time in milliseconds, from any starting point. */
  now(): number;
  /** Calls `callback` once, after `delay` milliseconds. If it returns a function, that is called to withdraw it. */
  schedule(callback: () => void, delay?: number): unknown;
}

/** How urgent a `PriorityScheduler`'s callback is, in the terms of `scheduler.postTask`. */
export type Priority = 'user-blocking' | 'user-visible' | 'background';

/** Takes back a callback that has yet to run. Does nothing afterwards. */
export type Withdraw = () => void;
