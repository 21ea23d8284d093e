import { checkFunction } from '../arguments';
import type { Withdraw } from './types';

interface Node {
  callback: (() => void) | undefined;
  previous: Node;
  next: Node;
}

/** Callbacks in order of arrival, any of which can be withdrawn in constant time. */
export class CallbackList {
  length = 0;
  /** Comes before the first node and after the last. */
  private readonly end = { callback: undefined } as Node;

  constructor(private readonly onEmpty: () => void) {
    this.end.previous = this.end.next = this.end;
  }

  add(callback: () => void): Withdraw {
    checkFunction(callback, 'The callback');
    const { end } = this;
    const node: Node = { callback, previous: end.previous, next: end };
    end.previous = end.previous.next = node;
    this.length++;
    return () => void this.remove(node);
  }

  /** Removes the first callback, if there is one. */
  take(): (() => void) | undefined {
    return this.remove(this.end.next);
  }

  private remove(node: Node): (() => void) | undefined {
    const { callback, previous, next } = node;
    if (!callback) return undefined;
    previous.next = next;
    next.previous = previous;
    node.callback = undefined;
    node.previous = node.next = node;
    if (!--this.length) this.onEmpty();
    return callback;
  }
}
