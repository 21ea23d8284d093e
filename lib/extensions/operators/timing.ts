import type { Untyped } from '../../types';
import { passThrough } from '../segment/operator';
import type { ITimedScheduler } from '../schedulers/types';
import type { PassThrough } from '../types';
import { Timer, type TimingOptions, toTiming } from './clock';
import { holdUntilCalled } from './schedule';

/** The options of `delay()`. */
export interface DelayOptions extends TimingOptions {
  /** How many chunks may be waiting out their delay at once. The default is 256. */
  maxPending?: number;
}

/** The options of `throttleTime()`. */
export interface ThrottleOptions extends TimingOptions {
  /** Whether to emit the chunk that opens a window. The default is true. */
  leading?: boolean;
  /** Whether to emit a window's last chunk when the window ends. The default is false. */
  trailing?: boolean;
}

/** A timer, and the newest chunk to arrive while it runs. */
class Interval<T> extends Timer {
  latest: [T] | [] = [];

  emitLatest(): void {
    const { latest } = this;
    this.latest = [];
    if (latest.length) this.stage.emit(latest[0]);
  }

  /** The handlers that debouncing and throttling share. */
  handlers() {
    return {
      obstacle: (): string | false => this.latest.length > 0 && 'its timer',
      heldChunks: (): number => this.latest.length,
      flush: (): void => this.emitLatest(),
      withdraw: (): void => this.stop(),
    };
  }
}

/** Emits each chunk `duration` milliseconds after it was read, keeping the gaps between chunks. */
export function delay<T = Untyped>(duration: number, options?: DelayOptions | ITimedScheduler): PassThrough<T> {
  const timing = toTiming<DelayOptions>(duration, options);
  return holdUntilCalled(
    callback => timing.clock.schedule(callback, duration),
    timing.options.maxPending ?? 256,
    'its timer',
  );
}

/** Emits a chunk once `duration` milliseconds have passed without another, or the source has ended. */
export function debounceTime<T = Untyped>(duration: number, options?: TimingOptions | ITimedScheduler): PassThrough<T> {
  const { clock } = toTiming(duration, options);
  return passThrough<T>(stage => {
    const silence = new Interval<T>(stage, clock);
    return {
      ...silence.handlers(),
      accept(chunk) {
        silence.latest = [chunk];
        silence.restart(duration, () => silence.emitLatest());
      },
    };
  });
}

/** Emits a chunk, then drops those that follow it within `duration` milliseconds. */
export function throttleTime<T = Untyped>(
  duration: number,
  options?: ThrottleOptions | ITimedScheduler,
): PassThrough<T> {
  const timing = toTiming<ThrottleOptions>(duration, options);
  const { leading = true, trailing = false } = timing.options;
  if (!leading && !trailing) throw new RangeError('Nothing would be emitted; set leading or trailing to true');
  return passThrough<T>(stage => {
    const window = new Interval<T>(stage, timing.clock);
    let endsAt = 0;
    /** A window reads on through backpressure to drop what falls in it, but not if the one before it did too. */
    let readsOn = false;
    const open = (): void => {
      endsAt = timing.clock.now() + duration;
      readsOn = stage.hasDemand;
      window.restart(duration, end);
    };
    const end = (): void => {
      const { latest } = window;
      window.stop();
      if (!latest.length) return;
      window.latest = [];
      open();
      stage.emit(latest[0]);
    };
    return {
      ...window.handlers(),
      wantsChunk: hasDemand => hasDemand || (readsOn && window.isRunning()),
      accept(chunk) {
        // A source that is always ready keeps timers from running.
        if (window.isRunning() && timing.clock.now() >= endsAt) end();
        const opens = !window.isRunning();
        const leads = opens && leading;
        if (trailing && !leads) window.latest = [chunk];
        if (opens) open();
        if (leads) stage.emit(chunk);
      },
    };
  });
}
