import { CallbackList } from './callback-list';
import { isWorkerd, now } from './host';
import { waitInOwnRequest } from './own-request';
import type { Withdraw } from './types';
import { WakeUp } from './wake-up';

/** In milliseconds: a third of a frame. */
export const USUAL_SLICE = 5;
/** About how many microtasks after its callback a chunk has reached the next operator and been worked on. */
const MICROTASKS_TO_WORK = 4;

/** Runs callbacks back to back until a slice of time is spent, and then asks for the next slice. */
export class Slices {
  readonly callbacks = new CallbackList(() => this.nextSlice.cancel());
  private readonly nextSlice: WakeUp;
  private deadline = -Infinity;
  private lastTime = 0;
  /** How many more callbacks may run before the clock moves. In a deployed Cloudflare Worker, work never moves it. */
  private untimedLeft = 0;
  private untimedLimit = 0;
  private isContinuing = false;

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

  private addInOwnRequest(callback: () => void): Withdraw {
    return waitInOwnRequest(callback, this.askForSlice, waits => {
      if (waits) this.beginSlice();
      return waits > 0 || this.hasTimeLeft();
    });
  }

  private beginSlice(): void {
    this.lastTime = now();
    this.deadline = this.lastTime + this.lengthOfSlice();
    this.untimedLeft = this.untimedLimit = isWorkerd() ? 32 : 1024;
  }

  /** A callback only starts a chunk on its way. The microtasks let that work count before the clock is read. */
  private async continueAfter(microtasks: number): Promise<void> {
    if (this.isContinuing) return;
    this.isContinuing = true;
    while (microtasks--) await undefined;
    this.isContinuing = false;
    if (!this.callbacks.length) return;
    if (this.hasTimeLeft()) return this.runNext();
    this.deadline = -Infinity;
    this.nextSlice.request();
  }

  private hasTimeLeft(): boolean {
    const time = now();
    this.untimedLeft = time === this.lastTime ? this.untimedLeft - 1 : this.untimedLimit;
    this.lastTime = time;
    return time < this.deadline && this.untimedLeft > 0;
  }

  private runNext(): void {
    try {
      this.callbacks.startFirst();
    } finally {
      if (this.callbacks.length) this.continueAfter(MICROTASKS_TO_WORK);
    }
  }
}
