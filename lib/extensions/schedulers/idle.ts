import { checkDuration, toOptions } from '../arguments';
import { now, requestFromHost, startTimer } from './host';
import { offerShortcut } from './shortcut';
import { Slices, USUAL_SLICE } from './slices';
import { postTaskAfterTimers } from './tasks';
import type { IScheduler, Withdraw } from './types';

/** The options of an `IdleScheduler`. */
export interface IdleSchedulerOptions {
  /** The most milliseconds that a callback waits for the host to be idle. By default there is no limit. */
  timeout?: number;
}

/** In milliseconds. Browsers give no more, and some versions of React Native report a time that never runs out. */
const LONGEST_PERIOD = 50;

/**
 * A scheduler that calls back for as long as the host is idle, in slices short enough for input to get through. Where
 * there is no `requestIdleCallback`, a timer begins each period.
 */
export class IdleScheduler implements IScheduler {
  private readonly timeout: number;
  private readonly slices = new Slices(
    callback => this.askForSlice(callback),
    () => Math.min(this.timeLeft(), USUAL_SLICE),
  );
  private periodEnd = -Infinity;
  /** The host may end a period early, when more urgent work comes. */
  private hostDeadline: IdleDeadline | undefined;

  /** Makes a scheduler whose idle periods are shared by every stream that uses it. */
  constructor(options?: IdleSchedulerOptions) {
    const { timeout } = toOptions(options);
    this.timeout = timeout === undefined ? Infinity : checkDuration(timeout, 'timeout');
    offerShortcut(this, IdleScheduler.prototype.schedule, this.slices);
  }

  /** Queues `callback` for when the host is idle, and returns a function that withdraws it. */
  schedule(callback: () => void): Withdraw {
    return this.slices.add(callback, this.timeout === Infinity ? Infinity : now() + this.timeout);
  }

  private timeLeft(): number {
    return Math.min(this.periodEnd - now(), this.hostDeadline?.timeRemaining() ?? Infinity);
  }

  /** A second idle callback would wait for the next period, so the slices of one period are joined by plain tasks. */
  private askForSlice(callback: () => void): Withdraw {
    if (this.timeLeft() <= 0) return this.askForPeriod(callback);
    let withdraw = postTaskAfterTimers(() => {
      if (this.timeLeft() > 0) callback();
      else withdraw = this.askForPeriod(callback);
    });
    return () => withdraw();
  }

  private askForPeriod(callback: () => void): Withdraw {
    const begin = (deadline?: IdleDeadline): void => {
      // A stand-in for requestIdleCallback may give no deadline.
      this.hostDeadline = typeof deadline?.timeRemaining === 'function' ? deadline : undefined;
      this.periodEnd = now() + Math.min(this.hostDeadline?.timeRemaining() ?? Infinity, LONGEST_PERIOD);
      callback();
    };
    if (typeof requestIdleCallback !== 'function') return startTimer(begin);
    const wait = Math.ceil(this.slices.callbacks.firstDue() - now());
    // To the host, a timeout of 0 means none.
    const timeout = wait < Infinity ? Math.max(wait, 1) : undefined;
    return requestFromHost(onIdle => requestIdleCallback(onIdle, { timeout }), 'cancelIdleCallback', begin);
  }
}
