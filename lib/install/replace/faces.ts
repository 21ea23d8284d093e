import type { Reader } from '../../readable/reader';
import { Readable } from '../../readable/stream';
import type { Shell } from '../../webidl/interface';
import { slot } from '../../webidl/slot';
import type { Writable } from '../../writable/stream';
import { relayErrors } from '../hosts/node';
import { attachFace } from '../hosts/webkit';
import { withPrototype } from '../patch';
import { Half } from './half';
import { host } from './host';
import { ReadableHalf } from './readable';
import type { TransformHalf } from './transform';
import { WritableHalf } from './writable';

/** Whether a stream is the public object of one of ours, even one that the host has taken. */
export function isFace(stream: unknown): boolean {
  return ((stream as Shell)[slot] as Readable | undefined)?.observer instanceof ReadableHalf;
}

/** The host's stream that is the public object of one of ours. It is made when first asked for. */
export function faceOf<T>(stream: T): T {
  const record = (stream as Shell)[slot] as Readable | Writable;
  const isReadable = record instanceof Readable;
  const { observer, shell } = record;
  const hasHalf = observer instanceof Half;
  if (shell && (hasHalf || !(isReadable ? host?.Readable : host?.Writable))) return shell as T;
  const half = (record.observer = isReadable ? new ReadableHalf(record) : new WritableHalf(record));
  const face = half.makeFace();
  attachFace(face, record);
  relayErrors(face, record);
  half.onChange();
  // Only now, since nothing has changed for a TransformStream, and it does costly work when it hears of a change.
  half.parent = hasHalf ? observer.parent : (observer as TransformHalf | undefined);
  return face as T;
}

/** The public object of one of our readers or writers: the host's that is holding the same stream's lock, if any. */
export function faceOfLock(lock: object): object {
  const record = (lock as Shell)[slot] as Reader;
  const { hostLock } = (record.stream!.observer ?? {}) as { hostLock?: object };
  if (!hostLock || record.isBYOB || !host.hasLockClasses) return lock;
  attachFace(hostLock, record);
  return withPrototype(hostLock, Object.getPrototypeOf(lock));
}
