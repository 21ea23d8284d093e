import { checkChoice } from '../arguments';
import { CallbackList } from './callback-list';
import { postTask } from './host';
import type { IScheduler, Withdraw } from './types';
import { WakeUp } from './wake-up';

/** The priorities of `scheduler.postTask`. */
export type Priority = 'user-blocking' | 'user-visible' | 'background';

const PRIORITIES: readonly Priority[] = ['user-blocking', 'user-visible', 'background'];
/** How many turns a waiting priority gives up before it takes one. */
const PATIENCE = [0, 4, 16];

/**
 * Runs the most urgent callback first, without starving the others. Each gets a task of its own, so that an urgent
 * stream has asked again before the next is chosen.
 */
export class PriorityScheduler implements IScheduler {
  private readonly nextTurn = new WakeUp(postTask, () => this.runNext());
  private readonly lanes = PATIENCE.map(patience => ({
    patience,
    turnsMissed: 0,
    callbacks: new CallbackList(() => {
      if (!this.waitingLanes().length) this.nextTurn.cancel();
    }),
  }));

  schedule(callback: () => void, priority: Priority = 'user-visible'): Withdraw {
    const lane = this.lanes[PRIORITIES.indexOf(checkChoice(priority, PRIORITIES, 'The priority'))];
    const withdraw = lane.callbacks.add(callback);
    this.nextTurn.request();
    return withdraw;
  }

  /** This scheduler at one priority, to give to `schedule()`. */
  withPriority(priority: Priority): IScheduler {
    checkChoice(priority, PRIORITIES, 'The priority');
    return { schedule: callback => this.schedule(callback, priority) };
  }

  private waitingLanes(): { patience: number; turnsMissed: number; callbacks: CallbackList }[] {
    return this.lanes.filter(lane => lane.callbacks.length);
  }

  private runNext(): void {
    const waiting = this.waitingLanes();
    const chosen = waiting.reduce((best, lane) => (lane.turnsMissed >= lane.patience ? lane : best));
    for (const lane of waiting) lane.turnsMissed = lane === chosen ? 0 : lane.turnsMissed + 1;
    const callback = chosen.callbacks.take()!;
    if (this.waitingLanes().length) this.nextTurn.request();
    callback();
  }
}
