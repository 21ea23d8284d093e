// Where a TransformStream of the host's stands for two other streams, the host does not know that they are its sides. It
// would transfer one whose side is locked, or is being transferred beside it.

import { globalObject } from '../../webidl/intrinsics';
import { unsharedPrototypeOf, wrapMember } from '../patch';

export function refusal(): DOMException {
  return new DOMException('A TransformStream needs both sides unlocked, and not listed beside it', 'DataCloneError');
}

export function checkSides(sides: { locked: boolean }[], list: unknown[]): void {
  if (sides.some(side => side.locked || list.includes(side))) throw refusal();
}

/**
 * Sends each call that has a transfer list through `around`. A window's postMessage() is left alone: a message's
 * `source` is the window of the function that called it, which would be ours.
 */
export function wrapTransfers(around: (transfer: () => unknown, list: unknown[]) => unknown): void {
  const onCall = (transfer: () => unknown, _: unknown, [, options]: [unknown, { transfer?: unknown }?]): unknown => {
    const list = Array.isArray(options) ? options : options?.transfer;
    return Array.isArray(list) ? around(transfer, list) : transfer();
  };
  wrapMember(globalObject, 'structuredClone', onCall);
  for (const name of ['MessagePort', 'Worker']) wrapMember(unsharedPrototypeOf(name), 'postMessage', onCall);
}
