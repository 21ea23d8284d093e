// Telling the streams of another implementation: the host, another realm or a library.

import type { Untyped } from '../types';
import { basePrototype, genuineCheck } from '../webidl/genuine';

/** Refuses what only looks like a stream, as the Standard's own methods must. */
export const isReadableStream = /* @__PURE__ */ genuineCheck('ReadableStream', 'locked');
export const isWritableStream = /* @__PURE__ */ genuineCheck('WritableStream', 'locked');

function hasReadableMembers(prototype: Untyped): boolean {
  return typeof prototype.getReader === 'function' && 'locked' in prototype;
}

/**
 * The ReadableStream class behind `value`, even one with no brand checks. Never a subclass, whose constructor may take
 * other arguments.
 */
export function implementationOf<Class = typeof ReadableStream>(value: unknown): Class | undefined {
  return basePrototype(value, hasReadableMembers)?.constructor as Class | undefined;
}
