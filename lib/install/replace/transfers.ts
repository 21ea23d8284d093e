// The host does not know that a TransformStream's sides are the streams we hand out, so it would transfer one whose side
// the platform has locked, or is being transferred beside it. A window's postMessage() is left alone: a message's
// `source` is the window of the function that called it, which would be ours.

import { recordOf } from '../../webidl/interface';
import { globalObject } from '../../webidl/intrinsics';
import { prototypeOf, wrapMember } from '../patch';
import { faceOf } from './faces';
import { TransformHalf } from './transform';

function checkTransfer(transfer: () => unknown, _: unknown, [, options]: [unknown, { transfer?: unknown }?]): unknown {
  const list = Array.isArray(options) ? options : options?.transfer;
  if (!Array.isArray(list)) return transfer();
  const halves = list.map(value => recordOf(value, TransformHalf));
  for (const half of halves) {
    if (!half) continue;
    if ([half.readable, half.writable].map(faceOf).some(side => side.locked || list.includes(side))) {
      throw new DOMException('A TransformStream needs both sides unlocked, and not listed beside it', 'DataCloneError');
    }
    half.allowTransfer();
  }
  const result = transfer();
  for (const half of halves) half?.noticeTransfer();
  return result;
}

let isChecking = false;

export function checkTransfers(): void {
  if (isChecking) return;
  isChecking = true;
  wrapMember(globalObject, 'structuredClone', checkTransfer);
  for (const prototype of ['MessagePort', 'Worker'].map(prototypeOf)) {
    // A test runner's sandboxes share the class of the realm outside, where a wrapper would keep each of them alive.
    if (prototype instanceof Object) wrapMember(prototype, 'postMessage', checkTransfer);
  }
}
