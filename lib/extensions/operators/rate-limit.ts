import type { Untyped } from '../../types';
import { LONGEST_TIMER, checkAmount, checkFunction, checkPositive, toOptions } from '../arguments';
import { passThrough } from '../segment/operator';
import type { PassThrough } from '../types';
import { Timer, type TimingOptions, toClock } from './clock';

/** The options of `rateLimit()`. */
export interface RateLimitOptions<T = Untyped> extends TimingOptions {
  /** How many tokens the bucket gains in a second. */
  perSecond: number;
  /** How many tokens the bucket holds, and starts with. The default is 1, which spaces chunks evenly. */
  burst?: number;
  /** How many tokens a chunk takes. The default is 1. */
  size?: (chunk: T) => number;
}

/** In milliseconds. A wait below this is only rounding. */
const ROUNDING = 1e-6;
/** Timers are coarser than a high rate, so up to this many milliseconds of a timer's lateness are made up for. */
const MOST_LATENESS = 16;

/** Paces chunks by a token bucket, and drops none. A chunk larger than the bucket waits for the tokens that it lacks. */
export function rateLimit<T = Untyped>(options: RateLimitOptions<T>): PassThrough<T> {
  const { perSecond, burst = 1, size = () => 1, scheduler } = toOptions(options, "rateLimit()'s argument");
  checkPositive(perSecond!, 'perSecond');
  checkPositive(burst, 'burst');
  checkFunction(size, 'size');
  const clock = toClock(scheduler);
  const timeToGain = (tokens: number): number => (tokens * 1000) / perSecond!;
  return passThrough<T>(stage => {
    const timer = new Timer(stage, clock);
    /** When the bucket had, or will have, no tokens and no debt. */
    let emptyAt = -Infinity;
    let lateness = 0;
    const emitWhenPaid = (chunk: T, cost: number, wait: number): void => {
      timer.restart(Math.min(wait, LONGEST_TIMER), () => {
        if (wait > LONGEST_TIMER) return emitWhenPaid(chunk, cost, wait - LONGEST_TIMER);
        const time = clock.now();
        // After a stall the chunk is paid for now, from a bucket that may have overflowed meanwhile.
        if (time - emptyAt > MOST_LATENESS) emptyAt = Math.max(emptyAt, time - Math.max(timeToGain(burst) - cost, 0));
        lateness = Math.min(time - emptyAt, MOST_LATENESS);
        stage.emit(chunk);
      });
    };
    return {
      // Chunks in a queue would reach the consumer all at once.
      neverReadsAhead: true,
      obstacle: () => timer.isRunning() && 'its rate limit',
      heldChunks: () => (timer.isRunning() ? 1 : 0),
      wantsChunk: hasDemand => hasDemand && !timer.isRunning(),
      accept(chunk) {
        const cost = timeToGain(checkAmount(size(chunk), "The result of rateLimit()'s size()"));
        const time = clock.now();
        emptyAt = Math.max(emptyAt, time - Math.max(timeToGain(burst), lateness)) + cost;
        if (emptyAt - time < ROUNDING) stage.emit(chunk);
        else emitWhenPaid(chunk, cost, emptyAt - time);
      },
      withdraw: () => timer.stop(),
    };
  });
}
