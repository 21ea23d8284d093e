import { assert } from '../webidl/assert';

const NO_ITEMS: never[] = [];
/** Below this, shrinking would cost a busy stream more than the memory is worth. */
const KEPT_CAPACITY = 1024;

/** A first item, which is all that most queues ever hold, and a ring buffer for the rest that shrinks after a burst. */
export class Fifo<T> {
  length = 0;
  head: T | undefined = undefined;
  private ringStart = 0;
  /** Its length is a power of two. */
  private ring: (T | undefined)[] = NO_ITEMS;

  push(item: T): void {
    const inRing = this.length++ - 1;
    if (inRing < 0) this.head = item;
    else this.pushRing(item, inRing);
  }

  shift(): T {
    assert(this.length > 0);
    const item = this.head as T;
    this.head = --this.length ? this.shiftRing() : undefined;
    return item;
  }

  private pushRing(item: T, inRing: number): void {
    if (inRing === this.ring.length) this.resizeRing(inRing * 2 || 4, inRing);
    const { ring } = this;
    ring[(this.ringStart + inRing) & (ring.length - 1)] = item;
  }

  private shiftRing(): T | undefined {
    const { ring, ringStart, length } = this;
    const item = ring[ringStart];
    ring[ringStart] = undefined;
    this.ringStart = (ringStart + 1) & (ring.length - 1);
    if (ring.length > KEPT_CAPACITY && length < ring.length >> 2) this.resizeRing(ring.length >> 1, length - 1);
    return item;
  }

  private resizeRing(capacity: number, count: number): void {
    const { ring, ringStart } = this;
    const resized = new Array<T | undefined>(capacity);
    for (let index = 0; index < count; index++) resized[index] = ring[(ringStart + index) & (ring.length - 1)];
    this.ring = resized;
    this.ringStart = 0;
  }
}
