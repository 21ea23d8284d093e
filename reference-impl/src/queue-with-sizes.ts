/** https://streams.spec.whatwg.org/#queue-with-sizes */
import { assert } from './assert';

export interface ValueWithSize {
  value: unknown;
  size: number;
}

interface Container<Entry = ValueWithSize> {
  queue: Entry[];
  queueTotalSize: number;
}

export function IsNonNegativeNumber(v: unknown): boolean {
  if (typeof v !== 'number') return false;
  if (Number.isNaN(v)) return false;
  if (v < 0) return false;
  return true;
}

export function DequeueValue(container: Container): unknown {
  assert(container.queue.length > 0);
  const valueWithSize = container.queue.shift()!;
  container.queueTotalSize -= valueWithSize.size;
  if (container.queueTotalSize < 0) container.queueTotalSize = 0;
  return valueWithSize.value;
}

export function EnqueueValueWithSize(container: Container, value: unknown, size: number): void {
  if (!IsNonNegativeNumber(size)) throw new RangeError('The size is not a non-negative number');
  if (size === Infinity) throw new RangeError('The size is infinite');
  container.queue.push({ value, size });
  container.queueTotalSize += size;
}

export function PeekQueueValue(container: Container): unknown {
  assert(container.queue.length > 0);
  return container.queue[0].value;
}

export function ResetQueue(container: Container<unknown>): void {
  container.queue = [];
  container.queueTotalSize = 0;
}
