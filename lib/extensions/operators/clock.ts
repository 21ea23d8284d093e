// What the timed operators share.

import { mustBe } from '../../webidl/errors';
import { checkDuration, toOptions } from '../arguments';
import type { Stage } from '../segment/stage';
import { now, startTimer } from '../schedulers/host';
import type { ITimedScheduler } from '../schedulers/types';
import { hasMethod } from '../streams';
import { Appointment } from './appointment';

/** The option that every timed operator takes. */
export interface TimingOptions {
  /** The scheduler that keeps the time, such as a `VirtualScheduler`. By default the host's timers do. */
  scheduler?: ITimedScheduler;
}

interface Timing<Options> {
  options: Partial<Options>;
  clock: ITimedScheduler;
}

export function toClock(scheduler: ITimedScheduler | undefined): ITimedScheduler {
  const clock = scheduler ?? { now, schedule: startTimer };
  if (!hasMethod(clock, 'schedule') || !hasMethod(clock, 'now')) {
    throw mustBe('The scheduler', 'one with now() and schedule(callback, delay), such as a VirtualScheduler');
  }
  return clock;
}

/** A scheduler may be given in place of the options. */
export function toTiming<Options extends TimingOptions>(
  duration: number,
  given?: Options | ITimedScheduler,
): Timing<Options> {
  checkDuration(duration, 'The duration');
  const options = toOptions((hasMethod(given, 'schedule') ? { scheduler: given } : given) as Options);
  return { options, clock: toClock(options.scheduler) };
}

/** An operator's one timer. Whatever goes wrong in the clock or in the timer's callback fails the stage. */
export class Timer {
  private appointment: Appointment | undefined = undefined;

  constructor(
    protected readonly stage: Stage,
    private readonly clock: ITimedScheduler,
  ) {}

  isRunning(): boolean {
    return this.appointment?.isOver === false;
  }

  restart(duration: number, onEnd: () => void): void {
    this.stop();
    // A chunk that the stage has just emitted may have ended it.
    if (!this.stage.isOpen) return;
    this.appointment = new Appointment(this.stage);
    this.appointment.book(callback => this.clock.schedule(callback, duration), onEnd);
  }

  stop(): void {
    this.appointment?.withdraw();
  }
}
