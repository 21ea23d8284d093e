// Whether a global is the stream class that its name says. happy-dom's WritableStream is Node's classic class, a test
// set-up's may be an empty stub, and those of a Firefox extension's content script refuse every source.

import type { Untyped } from '../types';
import { globalObject } from '../webidl/intrinsics';
import { slot } from '../webidl/slot';

/** Written out, because asking the ponyfill would bring the core into the loader. */
export const CLASS_NAMES = [
  'ByteLengthQueuingStrategy',
  'CountQueuingStrategy',
  'ReadableByteStreamController',
  'ReadableStream',
  'ReadableStreamBYOBReader',
  'ReadableStreamBYOBRequest',
  'ReadableStreamDefaultController',
  'ReadableStreamDefaultReader',
  'TransformStream',
  'TransformStreamDefaultController',
  'WritableStream',
  'WritableStreamDefaultController',
  'WritableStreamDefaultWriter',
] as const;

const hasSides = ({ readable, writable }: ReadableWritablePair): boolean =>
  !!(readable.getReader() && writable.getWriter());

/** Whether the class calls start(), and makes a stream that `isStream` accepts. */
function starts(Class: Untyped, isStream: (stream: Untyped) => unknown): boolean {
  let hasStarted = false;
  return !!isStream(new Class({ start: () => void (hasStarted = true) })) && hasStarted;
}

const TRIALS: Record<string, (Class: Untyped) => boolean> = {
  ReadableStream: Class => starts(Class, stream => stream.getReader().read),
  WritableStream: Class => starts(Class, stream => stream.getWriter().write),
  TransformStream: Class => starts(Class, hasSides),
  TextEncoderStream: Class => hasSides(new Class()),
  TextDecoderStream: Class => hasSides(new Class()),
};

/** Whether the host has the class, and it works. Those that only a stream makes are taken on trust. */
export function hasWorkingClass(name: string): boolean {
  try {
    const Class = globalObject[name];
    return typeof Class === 'function' && (TRIALS[name]?.(Class) ?? true);
  } catch {
    return false;
  }
}

export function hasEveryClass(): boolean {
  return CLASS_NAMES.every(hasWorkingClass);
}

/** Whether an earlier script has replaced the classes, and left its mark. */
export function isReplaced(): boolean {
  return slot in Object(globalObject.ReadableStream) && hasEveryClass();
}
