import { Readable } from '../../readable/stream';
import { type Shell, attach } from '../../webidl/interface';
import { slot } from '../../webidl/slot';
import type { Writable } from '../../writable/stream';
import type { Reader } from '../../readable/reader';
import { relayErrors } from '../hosts/node';
import { withPrototype } from '../patch';
import { host } from './host';
import { ReadableHalf } from './readable';
import type { TransformHalf } from './transform';
import { WritableHalf } from './writable';

// The host looks for members that the halves lack, and must not find a program's on Object.prototype.
for (const { prototype } of [ReadableHalf, WritableHalf]) Object.setPrototypeOf?.(prototype, null);

/** Whether a stream is the public object of one of ours, even one that the host has taken. */
export function isFace(stream: unknown): boolean {
  return ((stream as Shell)[slot] as Readable | undefined)?.observer instanceof ReadableHalf;
}

/** The host's stream that is the public object of one of ours. It is made when first asked for. */
export function faceOf<T>(stream: T): T {
  const record = (stream as Shell)[slot] as Readable | Writable;
  const isReadable = record instanceof Readable;
  const { observer } = record;
  const hasHalf = observer instanceof (isReadable ? ReadableHalf : WritableHalf);
  if (!hasHalf && (isReadable ? host?.Readable : host?.Writable)) {
    const half = (record.observer = isReadable ? new ReadableHalf(record) : new WritableHalf(record));
    attach(half.face, record);
    relayErrors(half.face, record);
    half.onChange();
    // Only now, since nothing has changed for a TransformStream, and it does costly work when it hears of a change.
    half.parent = observer as TransformHalf | undefined;
  }
  return record.shell as T;
}

/** The public object of one of our readers or writers: the host's that is holding the same stream's lock, if any. */
export function faceOfLock(lock: object): object {
  const record = (lock as Shell)[slot] as Reader;
  const { hostLock } = (record.stream!.observer ?? {}) as { hostLock?: object };
  if (!hostLock || record.isBYOB || !host.hasLockClasses) return lock;
  attach(hostLock, record);
  return withPrototype(hostLock, Object.getPrototypeOf(lock));
}
