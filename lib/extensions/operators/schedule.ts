import { Fifo } from '../../queue/fifo';
import type { Untyped } from '../../types';
import { mustBe } from '../../webidl/errors';
import { checkCount, toOptions } from '../arguments';
import { passThrough } from '../segment/operator';
import { type Shortcut, shortcutOf } from '../schedulers/shortcut';
import type { IScheduler } from '../schedulers/types';
import { hasMethod } from '../streams';
import type { PassThrough } from '../types';
import { Appointment } from './appointment';

/** The options of `schedule()`. */
export interface ScheduleOptions {
  /** How many chunks may be waiting for their callbacks at once. The default is 1. */
  maxPending?: number;
}

/** Holds each chunk until its own callback and those of the chunks before it have run. */
export function holdUntilCalled<T>(
  book: (callback: () => void) => unknown,
  maxPending: number,
  waitsFor: string,
  findShortcut?: () => Shortcut | undefined,
): PassThrough<T> {
  checkCount(maxPending, 'maxPending');
  return passThrough<T>(stage => {
    const pending = new Fifo<{ chunk: T; appointment: Appointment }>();
    const shortcut = findShortcut?.();
    const emitDueChunks = (): void => {
      while (pending.head?.appointment.isOver) stage.emit(pending.shift().chunk);
    };
    const hold = (chunk: T): void => {
      const appointment = new Appointment(stage);
      pending.push({ chunk, appointment });
      appointment.book(book, emitDueChunks);
    };
    return {
      obstacle: () => pending.length > 0 && waitsFor,
      heldChunks: () => pending.length,
      wantsChunk: hasDemand => hasDemand === true && pending.length < maxPending,
      accept(chunk) {
        if (pending.length > 0 || shortcut === undefined || shortcut.mayContinue() === false) return hold(chunk);
        stage.emit(chunk);
        return true;
      },
      withdraw() {
        while (pending.length) pending.shift().appointment.withdraw();
      },
    };
  });
}

/** Emits each chunk when `scheduler` calls back, in order and with backpressure. */
export function schedule<T = Untyped>(scheduler: IScheduler, options?: ScheduleOptions): PassThrough<T> {
  if (!hasMethod(scheduler, 'schedule')) {
    throw mustBe('The scheduler', 'an object with a schedule(callback) method, such as new IdleScheduler()');
  }
  const { maxPending = 1 } = toOptions(options);
  return holdUntilCalled(
    callback => scheduler.schedule(callback),
    maxPending,
    'its scheduler',
    () => shortcutOf(scheduler),
  );
}
