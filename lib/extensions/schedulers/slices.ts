import { tick } from '../../webidl/promises';
import { CallbackList } from './callback-list';
import { isWorkerd, now } from './host';
import { waitInOwnRequest } from './own-request';
import type { Shortcut } from './shortcut';
import type { Withdraw } from './types';
import { WakeUp } from './wake-up';

/** In milliseconds: a third of a frame. */
export const USUAL_SLICE = 5;
/** About how many microtasks after its callback a chunk has reached its reader and been worked on. */
const MICROTASKS_TO_WORK = 4;
/** Reading the clock can cost as much as a light chunk does, so a slice of those reads it about this often. */
const READINGS_PER_MILLISECOND = 64;
/** Bounds the overrun when light chunks are followed by heavy ones. */
const MOST_UNTIMED_CHUNKS = 15;

/** Runs callbacks back to back until a slice of time is spent, and then asks for the next slice. */
export class Slices implements Shortcut {
  readonly callbacks = new CallbackList(() => this.nextSlice.cancel());
  private readonly nextSlice: WakeUp;
  private start = 0;
  private deadline = -Infinity;
  private lastTime = 0;
  /** How many more readings may find the clock unmoved. In a deployed Cloudflare Worker, work never moves it. */
  private stillReadingsLeft = 0;
  private mostStillReadings = 0;
  /** The clock has been seen to move by a millisecond or less, so it can tell light chunks from heavy. */
  private isClockFine = false;
  /** How many chunks have taken the shortcut in this slice, and how many more may without a reading. */
  private chunks = 0;
  private untimedChunksLeft = 0;
  private microtasksLeft = 0;

  /** `askForSlice` calls back when a slice may begin, and `lengthOfSlice` then says how long it is. */
  constructor(
    private readonly askForSlice: (callback: () => void) => Withdraw,
    private readonly lengthOfSlice: () => number,
  ) {
    this.nextSlice = new WakeUp(askForSlice, () => {
      this.beginSlice();
      this.runNext();
    });
  }

  add(callback: () => void, due?: number): Withdraw {
    if (isWorkerd()) return this.addInOwnRequest(callback);
    const withdraw = this.callbacks.add(callback, due);
    if (this.deadline === -Infinity) this.nextSlice.request();
    else this.continueAfter(1);
    return withdraw;
  }

  mayContinue(): boolean {
    if (this.callbacks.length > 0 || this.deadline === -Infinity) return false;
    this.chunks++;
    if (this.untimedChunksLeft-- > 0) return true;
    if (!this.hasTimeLeft()) return false;
    // The clock may be a millisecond behind.
    const rate = this.isClockFine ? this.chunks / (this.lastTime - this.start + 1) : 0;
    this.untimedChunksLeft = Math.min(Math.floor(rate / READINGS_PER_MILLISECOND), MOST_UNTIMED_CHUNKS);
    return true;
  }

  private addInOwnRequest(callback: () => void): Withdraw {
    return waitInOwnRequest(callback, this.askForSlice, waits => {
      if (waits) this.beginSlice();
      return waits > 0 || this.hasTimeLeft();
    });
  }

  private beginSlice(): void {
    this.start = this.lastTime = now();
    this.deadline = this.start + this.lengthOfSlice();
    this.stillReadingsLeft = this.mostStillReadings = isWorkerd() ? 32 : 1024;
    this.chunks = this.untimedChunksLeft = 0;
    if (isWorkerd()) this.isClockFine = false;
  }

  /** A callback only starts a chunk on its way. The microtasks let that work count before the clock is read. */
  private continueAfter(microtasks: number): void {
    if (this.microtasksLeft) return;
    this.microtasksLeft = microtasks;
    tick(this.countMicrotask);
  }

  private readonly countMicrotask = (): void => {
    if (--this.microtasksLeft) return void tick(this.countMicrotask);
    if (!this.callbacks.length) return;
    if (this.hasTimeLeft()) return this.runNext();
    this.deadline = -Infinity;
    this.nextSlice.request();
  };

  private hasTimeLeft(): boolean {
    const time = now();
    const step = time - this.lastTime;
    this.lastTime = time;
    if (step === 0) this.stillReadingsLeft--;
    else this.stillReadingsLeft = this.mostStillReadings;
    // A clock that counts whole milliseconds does so with rounding errors.
    if (step > 0 && step < 1.5) this.isClockFine = true;
    return time < this.deadline && this.stillReadingsLeft > 0;
  }

  private runNext(): void {
    try {
      this.callbacks.startFirst();
    } finally {
      if (this.callbacks.length) this.continueAfter(MICROTASKS_TO_WORK);
    }
  }
}
