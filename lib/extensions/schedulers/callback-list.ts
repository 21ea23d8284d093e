import { park } from '../../webidl/promises';
import { checkFunction } from '../arguments';
import { captureScope } from '../context';
import { callAsTask } from './host';
import type { Withdraw } from './types';

interface Node {
  start: (() => void) | undefined;
  due: number;
  previous: Node;
  next: Node;
}

/** Callbacks in order of arrival, any of which can be withdrawn in constant time. */
export class CallbackList {
  length = 0;
  /** Comes before the first node and after the last. */
  private readonly end = { start: undefined, due: Infinity } as Node;

  constructor(private readonly onEmpty: () => void) {
    this.end.previous = this.end.next = this.end;
  }

  add(callback: () => void, due = Infinity): Withdraw {
    checkFunction(callback, 'The callback');
    const { end } = this;
    let isWithdrawn = false;
    const scope = captureScope();
    const start = scope
      ? () => scope.runInAsyncScope(() => callback())
      : park(() => isWithdrawn || callAsTask(callback));
    const node: Node = { start, due, previous: end.previous, next: end };
    end.previous = end.previous.next = node;
    this.length++;
    return () => {
      isWithdrawn = true;
      this.remove(node);
    };
  }

  /** The time by which the first callback should have run. */
  firstDue(): number {
    return this.end.next.due;
  }

  /** Runs the first callback, if there is one, in the async context in which it was added. That may take a microtask. */
  startFirst(): void {
    this.remove(this.end.next)?.();
  }

  private remove(node: Node): (() => void) | undefined {
    const { start, previous, next } = node;
    if (!start) return undefined;
    previous.next = next;
    next.previous = previous;
    node.start = undefined;
    node.previous = node.next = node;
    if (!--this.length) this.onEmpty();
    return start;
  }
}
