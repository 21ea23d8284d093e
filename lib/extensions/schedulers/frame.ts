import { checkFunction } from '../arguments';
import { now, requestFromHost, startTimer } from './host';
import type { IScheduler, Withdraw } from './types';

const FRAME = 16;

/** A scheduler that calls back before the next paint, or every 16 ms where there is no `requestAnimationFrame`. */
export class FrameScheduler implements IScheduler {
  /** When the timers that stand in for the coming frame are due. Undefined once that frame has begun. */
  private nextFrame: number | undefined;
  private lastFrame: number | undefined;

  /** Queues `callback` for the next frame, and returns a function that withdraws it. */
  schedule(callback: () => void): Withdraw {
    checkFunction(callback, 'The callback');
    if (typeof requestAnimationFrame !== 'function') return this.imitateFrame(callback);
    return requestFromHost(requestAnimationFrame, 'cancelAnimationFrame', () => callback());
  }

  private imitateFrame(callback: () => void): Withdraw {
    const time = now();
    // Counting from the last frame keeps the work done in it from stretching the gap.
    const sinceLast = Math.max(time - (this.lastFrame ?? time), 0);
    if (this.nextFrame === undefined || this.nextFrame < time) this.nextFrame = time + FRAME - (sinceLast % FRAME);
    const frame = this.nextFrame;
    const run = (): void => {
      if (this.nextFrame === frame) {
        this.nextFrame = undefined;
        this.lastFrame = now();
      }
      callback();
    };
    return startTimer(run, Math.ceil(frame - time));
  }
}
