import { checkDuration, checkFunction, toOptions } from '../arguments';
import { startTimer } from './host';
import type { IScheduler, Withdraw } from './types';

export interface IdleSchedulerOptions {
  /** Call back after this many milliseconds even if the host is never idle. */
  timeout?: number;
}

/** Calls back when the host is idle, or from a timer where there is no `requestIdleCallback`. */
export class IdleScheduler implements IScheduler {
  private readonly timeout: number | undefined;

  constructor(options?: IdleSchedulerOptions) {
    const { timeout } = toOptions(options);
    this.timeout = timeout === undefined ? timeout : checkDuration(timeout, 'timeout');
  }

  schedule(callback: () => void): Withdraw {
    checkFunction(callback, 'The callback');
    if (typeof requestIdleCallback !== 'function') return startTimer(callback);
    const request = requestIdleCallback(() => callback(), { timeout: this.timeout });
    return () => cancelIdleCallback(request);
  }
}
