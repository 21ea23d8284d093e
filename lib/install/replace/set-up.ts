import type { Sides } from '../../classes/transform-stream';
import type { Readable } from '../../readable/stream';
import type { InternalRecord, Shell } from '../../webidl/interface';
import { slot } from '../../webidl/slot';
import type { Writable } from '../../writable/stream';
import { attachFace } from '../hosts/webkit';
import { Half } from './half';
import { TransformHalf } from './transform';

/** For millrace/platform, which gives an unused stream another record. Returns false if the stream is not a face. */
export function swapRecord(stream: object, newRecord: InternalRecord): boolean {
  const oldRecord = (stream as Shell)[slot];
  if (oldRecord instanceof TransformHalf) {
    oldRecord.follow(newRecord as Sides);
    return true;
  }
  const half = (oldRecord as Readable | Writable).observer;
  if (!(half instanceof Half)) return false;
  half.record = newRecord as Readable & Writable;
  half.record.observer = half;
  attachFace(stream, newRecord);
  return true;
}
