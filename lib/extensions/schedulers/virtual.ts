import { NativePromise, defer, react, tick } from '../../webidl/promises';
import { checkDuration, checkFunction, checkSize } from '../arguments';
import { startTimer } from './host';
import { nodesNextTick, postTask } from './tasks';
import type { ITimedScheduler, Withdraw } from './types';

const MOST_CALLBACKS = 100_000;

/** Waits for every microtask. A message does so even under fake timers, and a timer even if the channel is a stub. */
function settle(): Promise<void> {
  return new NativePromise(resolve => {
    try {
      const { port1, port2 } = new MessageChannel();
      const finish = (): void => {
        resolve();
        withdrawTimer();
        port1.close?.();
      };
      const withdrawTimer = startTimer(finish);
      port1.onmessage = finish;
      port2.postMessage(0);
    } catch {
      tick(() => (nodesNextTick() ?? postTask)(resolve));
    }
  });
}

/** A scheduler for tests, whose time passes only when it is told to. Streams catch up after every callback. */
export class VirtualScheduler implements ITimedScheduler {
  private time = 0;
  /** In the order in which they will run. */
  private readonly tasks: { due: number; run(): Promise<void> }[] = [];
  private isRunning = false;

  /** How many callbacks are waiting. */
  get pending(): number {
    return this.tasks.length;
  }

  /** Returns the virtual milliseconds since the scheduler was made. */
  now(): number {
    return this.time;
  }

  /** Queues `callback` for `delay` virtual milliseconds from now, and returns a function that withdraws it. */
  schedule(callback: () => void, delay = 0): Withdraw {
    checkFunction(callback, 'The callback');
    const { tasks } = this;
    const due = this.time + checkDuration(delay, 'The delay');
    const { promise, resolve: wake } = defer();
    // Attached now, so that the callback runs in its own async context rather than in that of advance().
    const outcome = react(promise, () => void (isWithdrawn || callback()));
    let isWithdrawn = false;
    const task = { due, run: () => (wake(), outcome) };
    let position = tasks.length;
    while (position && tasks[position - 1].due > task.due) position--;
    tasks.splice(position, 0, task);
    return () => {
      isWithdrawn = true;
      const index = tasks.indexOf(task);
      if (index >= 0) tasks.splice(index, 1);
    };
  }

  /** Runs the next callback, moving the clock to it. Resolves with false if there was none. */
  step(): Promise<boolean> {
    return this.run(Infinity, 1).then(count => count > 0);
  }

  /** Moves the clock on by `milliseconds`, running the callbacks that fall due. */
  advance(milliseconds: number): Promise<void> {
    return this.runUntil(this.time + checkSize(milliseconds, 'The time to advance by'));
  }

  /** Runs callbacks until none is left. Rejects after 100,000, so that an endless stream fails a test. */
  flush(): Promise<void> {
    return this.runUntil(Infinity);
  }

  private async runUntil(end: number): Promise<void> {
    await this.run(end, MOST_CALLBACKS);
    if (this.isDue(end)) {
      throw new RangeError(`Still busy after ${MOST_CALLBACKS} callbacks; use step() for a stream that never ends`);
    }
    if (end < Infinity) this.time = end;
  }

  private isDue(end: number): boolean {
    return this.tasks.length > 0 && this.tasks[0].due <= end;
  }

  private async run(end: number, limit: number): Promise<number> {
    if (this.isRunning) throw new TypeError('The VirtualScheduler is already running; await each call before the next');
    this.isRunning = true;
    try {
      let count = 0;
      for (await settle(); count < limit && this.isDue(end); await settle()) {
        const { due, run } = this.tasks.shift()!;
        this.time = due;
        count++;
        await run();
      }
      return count;
    } finally {
      this.isRunning = false;
    }
  }
}
