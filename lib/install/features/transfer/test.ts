// Which kinds of stream the host cannot transfer. WebKit before 2.54, Firefox before 103 and Bun transfer none, and
// Safari 27 is listed as transferring only readable ones.

import type { Untyped } from '../../../types';
import { globalObject } from '../../../webidl/intrinsics';

export const KINDS = ['ReadableStream', 'WritableStream', 'TransformStream'] as const;

export type Kind = (typeof KINDS)[number];

/** Undefined if the class is missing, or is not the Standard's. */
function canTransfer(kind: Kind): boolean | undefined {
  let stream: Untyped;
  try {
    // An errored stream leaves no pipe or open port behind.
    stream = new (globalObject[kind] as Untyped)({ start: (controller: Untyped) => controller.error(kind) });
    if ((stream.readable ?? stream).locked !== false) return undefined;
  } catch {
    return undefined;
  }
  const { port1 } = new MessageChannel();
  try {
    port1.postMessage(stream, [stream]);
    return (stream.readable ?? stream).locked;
  } catch {
    return false;
  } finally {
    port1.close();
  }
}

/** A test sandbox's ports are another realm's, which other sandboxes share and so must not be changed. */
function hasOwnPorts(): boolean {
  return !!globalObject.MessageChannel && (globalObject.MessagePort as Untyped)?.prototype instanceof Object;
}

/** A class that is missing may yet come from a script, and is transferred if the host's readable streams are. */
export function kindsLackingTransfer(): Kind[] {
  if (!hasOwnPorts()) return [];
  const answers = KINDS.map(canTransfer);
  return KINDS.filter((_, index) => !(answers[index] ?? answers[0]));
}

export function lacksTransfer(): boolean {
  return kindsLackingTransfer().length > 0;
}
