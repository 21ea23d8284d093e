import type { Untyped } from '../../types';
import { passThrough } from '../segment/operator';
import { now, startTimer } from '../schedulers/host';
import { postTaskAfterTimers } from '../schedulers/tasks';
import type { ITimedScheduler, Withdraw } from '../schedulers/types';
import type { PassThrough } from '../types';
import { Timer, type TimingOptions, toTiming } from './clock';

/** A consumer that blocks the thread also holds up the source's I/O, which hosts then deliver after the timer. */
function startPatientTimer(callback: () => void, delay = 0): Withdraw {
  const due = now() + delay;
  let withdraw = startTimer(() => {
    if (now() > due) withdraw = postTaskAfterTimers(callback);
    else callback();
  }, delay);
  return () => withdraw();
}

/** Of the kind that `AbortSignal.timeout()` gives, where the host has it. */
function timeoutError(duration: number): Error {
  const message = `The source gave no chunk for ${duration} ms, and was cancelled; retry, or allow timeout() longer`;
  try {
    const error = new DOMException(message, 'TimeoutError');
    if (error.name === 'TimeoutError') return error;
  } catch {
    // The class is missing, or cannot be constructed.
  }
  return Object.assign(new Error(message), { name: 'TimeoutError' });
}

/** Errors with a `TimeoutError`, and cancels the source, when a read waits for `duration` milliseconds. */
export function timeout<T = Untyped>(duration: number, options?: TimingOptions | ITimedScheduler): PassThrough<T> {
  const timing = toTiming(duration, options);
  const clock = timing.options.scheduler ?? { now, schedule: startPatientTimer };
  return passThrough<T>(stage => {
    const timer = new Timer(stage, clock);
    const expire = (): void => stage.fail(timeoutError(duration));
    return {
      neverReadsAhead: true,
      onWait() {
        if (!timer.isRunning()) timer.restart(duration, expire);
      },
      accept(chunk) {
        timer.stop();
        stage.emit(chunk);
      },
      withdraw: () => timer.stop(),
    };
  });
}
