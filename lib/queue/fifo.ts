import { assert } from '../webidl/assert';

const NO_ITEMS: never[] = [];
/** Below this, shrinking would cost a busy stream more than the memory is worth. */
const KEPT_CAPACITY = 1024;

/** A ring buffer. It has no storage until the first push, and shrinks again after a burst. */
export class Fifo<T> {
  length = 0;
  private headIndex = 0;
  /** Its length is a power of two. */
  private ring: (T | undefined)[] = NO_ITEMS;

  push(item: T): void {
    if (this.length === this.ring.length) this.resizeRing(this.length * 2 || 2);
    const { ring } = this;
    ring[(this.headIndex + this.length++) & (ring.length - 1)] = item;
  }

  /** The first item, or undefined if there is none. */
  peek(): T | undefined {
    return this.length ? this.ring[this.headIndex] : undefined;
  }

  shift(): T {
    assert(this.length > 0);
    const { ring, headIndex } = this;
    const item = ring[headIndex] as T;
    ring[headIndex] = undefined;
    this.headIndex = (headIndex + 1) & (ring.length - 1);
    if (--this.length < ring.length >> 2 && ring.length > KEPT_CAPACITY) this.resizeRing(ring.length >> 1);
    return item;
  }

  private resizeRing(capacity: number): void {
    const { ring, headIndex, length } = this;
    const resized = new Array<T | undefined>(capacity);
    for (let index = 0; index < length; index++) resized[index] = ring[(headIndex + index) & (ring.length - 1)];
    this.ring = resized;
    this.headIndex = 0;
  }
}
