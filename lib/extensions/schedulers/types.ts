/** Decides when a callback runs. Any object with this method can be given to `schedule()`. */
export interface IScheduler {
  /** Calls `callback` once, now or later. If it returns a function, that is called to withdraw the callback. */
  schedule(callback: () => void): unknown;
}

/** A scheduler with a clock, which can stand in for the host's timers. */
export interface ITimedScheduler extends IScheduler {
  /** In milliseconds, from any starting point. */
  now(): number;
  schedule(callback: () => void, delay?: number): unknown;
}

/** Takes back a callback that has yet to run. Does nothing afterwards. */
export type Withdraw = () => void;
