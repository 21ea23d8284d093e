// Checking the streams of any implementation.

import { guardAsBody } from '../foreign/body-guard';
import { implementationOf } from '../foreign/recognise';
import { sharedRecordOf } from '../foreign/records';
import type { ReadableStream } from '../ponyfill';
import type { Untyped } from '../types';
import { lockedError, mustBe } from '../webidl/errors';
import { NativePromise } from '../webidl/promises';
import { hostGlobal } from './host-global';
import type { AnyReadable, AnyWritable } from './types';

export type Implementation = typeof ReadableStream;

export function ignore(): void {}

export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof (value as Untyped)?.[name] === 'function';
}

export function isWritable(value: unknown): value is AnyWritable {
  return hasMethod(value, 'getWriter');
}

/** Returns the implementation of an unlocked stream. */
export function checkReadable(value: unknown, what = 'The source'): Implementation {
  const implementation = implementationOf<Implementation>(value);
  if (!implementation) throw mustBe(what, 'a ReadableStream; pipe() makes one of an iterable');
  if ((value as AnyReadable).locked) throw lockedError('reader');
  return implementation;
}

/** A stream, or the readable side of a pair. */
export function readableSideOf(value: unknown): AnyReadable | undefined {
  return [value, (value as Untyped)?.readable].find(stream => implementationOf(stream));
}

/** For when no source has a class to follow. Importing millrace's would put the core in every bundle. */
export function globalImplementation(need: string): Implementation {
  const Stream = hostGlobal('ReadableStream');
  if (hasMethod(Stream?.prototype, 'getReader')) return Stream;
  throw new TypeError(`${need} where the host has no ReadableStream; import 'millrace/polyfill', or use from()`);
}

/** What operators make of a ponyfill's stream must not become the text of a body either. */
export function guardIfPonyfill(stream: ReadableStream): ReadableStream {
  const isPonyfill = sharedRecordOf(stream) && stream.constructor !== hostGlobal('ReadableStream');
  return isPonyfill ? guardAsBody(stream) : stream;
}

/** Quicker than `hasMethod`, which every kind of object and name passes through. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (typeof value === 'object' || typeof value === 'function') && typeof (value as Untyped)?.then === 'function';
}

/** Settles once every promise has, with the first one's failure if there was any. */
export function afterAll(promises: (Promise<unknown> | undefined)[]): Promise<unknown> {
  return NativePromise.all(promises.map(promise => promise?.catch(ignore))).then(() => NativePromise.all(promises));
}
