// Recognising the streams of any implementation.

import type { ReadableStream } from '../ponyfill';
import type { Untyped } from '../types';
import { lockedError, mustBe } from '../webidl/errors';
import type { AnyReadable, AnyWritable } from './types';

export type Implementation = typeof ReadableStream;

export function ignore(): void {}

export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof (value as Untyped)?.[name] === 'function';
}

/** The ReadableStream class behind `value`. Never a subclass, whose constructor may take other arguments. */
export function implementationOf(value: unknown): Implementation | undefined {
  let base: Implementation | undefined;
  for (let prototype = Object(value); (prototype = Object.getPrototypeOf(prototype));) {
    if (hasMethod(prototype, 'getReader') && 'locked' in prototype) base = prototype.constructor;
  }
  return base;
}

export function isWritable(value: unknown): value is AnyWritable {
  return hasMethod(value, 'getWriter');
}

/** Returns the implementation of an unlocked stream. */
export function checkReadable(value: unknown, what = 'The source'): Implementation {
  const implementation = implementationOf(value);
  if (!implementation) throw mustBe(what, 'a ReadableStream; from() makes one of an iterable');
  if ((value as AnyReadable).locked) throw lockedError('reader');
  return implementation;
}

/** A stream, or the readable side of a pair. */
export function readableSideOf(value: unknown): AnyReadable | undefined {
  return [value, (value as Untyped)?.readable].find(implementationOf);
}

/** Quicker than `hasMethod`, which every kind of object and name passes through. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (typeof value === 'object' || typeof value === 'function') && typeof (value as Untyped)?.then === 'function';
}
