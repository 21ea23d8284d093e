import { isReadableStream, isWritableStream } from '../foreign/recognise';
import { hasWorkingClass } from '../install/host-classes';
import * as own from '../ponyfill';
import type { ChunkOf } from '../types';
import { globalObject } from '../webidl/intrinsics';
import { mirrorReadable } from './mirror-readable';
import { mirrorWritable } from './mirror-writable';

type Side = 'ReadableStream' | 'WritableStream';

/** The class that a stream of each side is converted to. */
type ClassFor = (side: Side) => unknown;

/** Any implementation's readable stream. */
export interface AnyReadable {
  readonly locked: boolean;
  getReader(): { read(): Promise<unknown> };
}

/** Any implementation's writable stream. */
export interface AnyWritable<W> {
  readonly locked: boolean;
  getWriter(): { write(chunk: W): Promise<void> };
}

export interface AnyPair<S, W> {
  readable: S;
  writable: AnyWritable<W>;
}

const triedClasses = new WeakSet<object>();

function hostClass(side: Side): unknown {
  const Global = globalObject[side];
  if (!Global) throw new TypeError(`This host has no ${side} to convert to; use millrace's streams as they are`);
  if (!triedClasses.has(Global) && !hasWorkingClass(side)) {
    throw new TypeError(`The global ${side} does not make web streams; load millrace/polyfill, which replaces it`);
  }
  triedClasses.add(Global);
  return Global;
}

function ownClass(side: Side): unknown {
  return own[side];
}

function checkUnlocked(stream: { locked: boolean }): void {
  if (stream.locked) throw new TypeError('A locked stream cannot be converted; call releaseLock() first');
}

function convert(value: unknown, classFor: ClassFor): unknown {
  const isPair = !isReadableStream(value) && !isWritableStream(value);
  const { readable, writable } = (
    isPair ? Object(value) : isReadableStream(value) ? { readable: value } : { writable: value }
  ) as ReadableWritablePair;
  if (isPair && !(isReadableStream(readable) && isWritableStream(writable))) {
    throw new TypeError('Expected a ReadableStream, a WritableStream or a { readable, writable } pair of them');
  }
  // Everything is checked before anything is locked, so that a refused pair is left as it was.
  const plan = (stream: ReadableStream | WritableStream | undefined, side: Side): unknown => {
    const Class = stream && classFor(side);
    if (!Class || stream instanceof (Class as typeof Object)) return undefined;
    checkUnlocked(stream);
    return Class;
  };
  const forReadable = plan(readable, 'ReadableStream');
  const forWritable = plan(writable, 'WritableStream');
  const pair = {
    readable: forReadable ? mirrorReadable(forReadable as never, readable) : readable,
    writable: forWritable ? mirrorWritable(forWritable as never, writable.getWriter()) : writable,
  };
  return isPair ? pair : (pair.readable ?? pair.writable);
}

/** The host's own kind of stream, standing for `stream`, which it locks. One that is native already is returned. */
export function toNative<S extends AnyReadable>(stream: S): own.ReadableStream<ChunkOf<S>>;
/** The same for a writable stream. */
export function toNative<W>(stream: AnyWritable<W>): own.WritableStream<W>;
/** The same for both sides of a pair, such as a transform stream. */
export function toNative<S extends AnyReadable, W>(pair: AnyPair<S, W>): own.ReadableWritablePair<ChunkOf<S>, W>;
export function toNative(value: unknown): unknown {
  return convert(value, hostClass);
}

/** A millrace stream standing for `stream`, which it locks. One that is millrace's already is returned. */
export function fromNative<S extends AnyReadable>(stream: S): own.ReadableStream<ChunkOf<S>>;
/** The same for a writable stream. */
export function fromNative<W>(stream: AnyWritable<W>): own.WritableStream<W>;
/** The same for both sides of a pair, such as a transform stream. */
export function fromNative<S extends AnyReadable, W>(pair: AnyPair<S, W>): own.ReadableWritablePair<ChunkOf<S>, W>;
export function fromNative(value: unknown): unknown {
  return convert(value, ownClass);
}
