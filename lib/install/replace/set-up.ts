import type { Sides } from '../../classes/transform-stream';
import type { Readable } from '../../readable/stream';
import { type InternalRecord, type Shell, attach } from '../../webidl/interface';
import { slot } from '../../webidl/slot';
import type { Writable } from '../../writable/stream';
import { ReadableHalf } from './readable';
import { TransformHalf } from './transform';
import { WritableHalf } from './writable';

/** For millrace/platform, which gives an unused stream another record. Returns false if the stream is not a face. */
export function swapRecord(stream: object, newRecord: InternalRecord): boolean {
  const oldRecord = (stream as Shell)[slot];
  if (oldRecord instanceof TransformHalf) {
    oldRecord.follow(newRecord as Sides);
    return true;
  }
  const half = (oldRecord as Readable | Writable).observer;
  if (!(half instanceof ReadableHalf || half instanceof WritableHalf)) return false;
  half.record = newRecord as Readable & Writable;
  half.record.observer = half;
  attach(stream, newRecord);
  return true;
}
