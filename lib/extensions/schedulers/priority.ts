import type { Untyped } from '../../types';
import { checkChoice } from '../arguments';
import { hasMethod } from '../streams';
import { CallbackList } from './callback-list';
import { postTask } from './tasks';
import type { IScheduler, Withdraw } from './types';
import { WakeUp } from './wake-up';

/** The priorities of `scheduler.postTask`. */
export type Priority = 'user-blocking' | 'user-visible' | 'background';

const PRIORITIES: readonly Priority[] = ['user-blocking', 'user-visible', 'background'];
/** How many turns a waiting priority gives up before it takes one. */
const PATIENCE = [0, 4, 16];

declare const scheduler: Untyped;

/** Tells the host the priority, where it has a scheduler, so that it can weigh the task against the page's own. */
function postPrioritized(callback: () => void, priority: Priority): Withdraw {
  if (typeof scheduler !== 'object' || !hasMethod(scheduler, 'postTask')) return postTask(callback);
  const aborter = new AbortController();
  const { signal } = aborter;
  Promise.resolve(scheduler.postTask(callback, { priority, signal })).catch(error => {
    // Aborting a task rejects its promise.
    if (!signal.aborted) throw error;
  });
  return () => aborter.abort();
}

interface Lane {
  priority: Priority;
  patience: number;
  turnsMissed: number;
  callbacks: CallbackList;
}

/**
 * Runs the most urgent callback first, without starving the others, through the host's `scheduler.postTask` where there
 * is one. Each gets a task of its own, so that an urgent stream has asked again before the next is chosen.
 */
export class PriorityScheduler implements IScheduler {
  private readonly lanes: Lane[] = PRIORITIES.map((priority, index) => ({
    priority,
    patience: PATIENCE[index],
    turnsMissed: 0,
    callbacks: new CallbackList(() => this.requestTurn()),
  }));
  private readonly nextTurn = new WakeUp(
    callback => postPrioritized(callback, this.turnPriority!),
    () => this.runNext(),
  );
  /** That of the most urgent callback that is waiting. */
  private turnPriority: Priority | undefined;

  schedule(callback: () => void, priority: Priority = 'user-visible'): Withdraw {
    const lane = this.lanes[PRIORITIES.indexOf(checkChoice(priority, PRIORITIES, 'The priority'))];
    const withdraw = lane.callbacks.add(callback);
    this.requestTurn();
    return withdraw;
  }

  /** This scheduler at one priority, to give to `schedule()`. */
  withPriority(priority: Priority): IScheduler {
    checkChoice(priority, PRIORITIES, 'The priority');
    return { schedule: callback => this.schedule(callback, priority) };
  }

  private requestTurn(): void {
    const priority = this.lanes.find(lane => lane.callbacks.length)?.priority;
    if (priority !== this.turnPriority) this.nextTurn.cancel();
    this.turnPriority = priority;
    if (priority) this.nextTurn.request();
  }

  private runNext(): void {
    const waiting = this.lanes.filter(lane => lane.callbacks.length);
    if (!waiting.length) return;
    const chosen = waiting.reduce((best, lane) => (lane.turnsMissed >= lane.patience ? lane : best));
    for (const lane of waiting) lane.turnsMissed = lane === chosen ? 0 : lane.turnsMissed + 1;
    try {
      chosen.callbacks.startFirst();
    } finally {
      this.requestTurn();
    }
  }
}
