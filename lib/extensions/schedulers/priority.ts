import { checkChoice } from '../arguments';
import { CallbackList } from './callback-list';
import { isWorkerd } from './host';
import { waitInOwnRequest } from './own-request';
import { PrioritizedTasks } from './prioritized-tasks';
import { postTask } from './tasks';
import type { IScheduler, Priority, Withdraw } from './types';
import { WakeUp } from './wake-up';

const PRIORITIES: readonly Priority[] = ['user-blocking', 'user-visible', 'background'];
/** How many tasks a waiting priority gives up before it takes one. */
const PATIENCE = [0, 4, 16];

interface Lane {
  priority: Priority;
  patience: number;
  tasksMissed: number;
  /** How many tasks its callbacks have asked for, where each asks for its own. */
  tasksPosted: number;
  callbacks: CallbackList;
}

/**
 * A scheduler that runs the most urgent callback first, through the host's `scheduler.postTask` where there is one.
 * Each gets a task of its own, so that an urgent stream has asked again before the next is chosen. The less urgent
 * still get one now and then.
 */
export class PriorityScheduler implements IScheduler {
  private readonly lanes: Lane[] = PRIORITIES.map((priority, index) => ({
    priority,
    patience: PATIENCE[index],
    tasksMissed: 0,
    tasksPosted: 0,
    callbacks: new CallbackList(() => this.requestTask()),
  }));
  private readonly tasks = new PrioritizedTasks();
  private readonly nextTask = new WakeUp(
    callback => this.tasks.post(callback, this.taskPriority!),
    () => this.runNext(),
  );
  /** That of the most urgent callback that is waiting. */
  private taskPriority: Priority | undefined;

  /** Queues `callback` at `priority`, and returns a function that withdraws it. The default is `'user-visible'`. */
  schedule(callback: () => void, priority: Priority = 'user-visible'): Withdraw {
    const lane = this.lanes[PRIORITIES.indexOf(checkChoice(priority, PRIORITIES, 'The priority'))];
    if (isWorkerd()) return this.scheduleInOwnRequest(callback, lane);
    const withdraw = lane.callbacks.add(callback);
    this.requestTask();
    return withdraw;
  }

  /** Returns a scheduler, to give to `schedule()`, that queues its callbacks on this one at `priority`. */
  withPriority(priority: Priority): IScheduler {
    checkChoice(priority, PRIORITIES, 'The priority');
    return { schedule: callback => this.schedule(callback, priority) };
  }

  /** Gives way for as long as more urgent callbacks go on asking for tasks. */
  private scheduleInOwnRequest(callback: () => void, lane: Lane): Withdraw {
    const moreUrgent = this.lanes.slice(0, this.lanes.indexOf(lane));
    const countRivals = (): number => moreUrgent.reduce((sum, { tasksPosted }) => sum + tasksPosted, 0);
    let rivals: number | undefined;
    const wait = (onTask: () => void): Withdraw => {
      lane.tasksPosted++;
      rivals = countRivals();
      return postTask(onTask);
    };
    return waitInOwnRequest(callback, wait, waits => waits > lane.patience || rivals === countRivals());
  }

  private requestTask(): void {
    const priority = this.lanes.find(lane => lane.callbacks.length)?.priority;
    if (priority !== this.taskPriority) this.nextTask.cancel();
    this.taskPriority = priority;
    if (priority) this.nextTask.request();
  }

  private runNext(): void {
    const waiting = this.lanes.filter(lane => lane.callbacks.length);
    if (!waiting.length) return;
    const chosen = waiting.reduce((best, lane) => (lane.tasksMissed >= lane.patience ? lane : best));
    for (const lane of waiting) lane.tasksMissed = lane === chosen ? 0 : lane.tasksMissed + 1;
    try {
      chosen.callbacks.startFirst();
    } finally {
      this.requestTask();
    }
  }
}
