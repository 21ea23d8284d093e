import * as own from '../ponyfill';
import type { ChunkOf } from '../types';
import { genuineCheck } from '../webidl/genuine';
import { type Dictionary, globalObject } from '../webidl/intrinsics';
import { slot } from '../webidl/slot';
import { type OpenReader, kindOfMirror, mirrorReadable } from './mirror-readable';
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

const isReadable = genuineCheck('ReadableStream', 'locked');
const isWritable = genuineCheck('WritableStream', 'locked');

function hostClass(side: Side): unknown {
  const Global = globalObject[side] as Dictionary | undefined;
  if (!Global) throw new TypeError(`This host has no ${side} to convert to; use millrace's streams as they are`);
  // A script that replaces the host's class leaves it on its own.
  return Global[slot] ?? Global;
}

function ownClass(side: Side): unknown {
  return own[side];
}

/** Not `instanceof`: the replace script has the host's streams inherit from ours. */
function isMadeBy(stream: object, Class: unknown): boolean {
  return stream instanceof (Class as typeof Object) && slot in stream === slot in new (Class as typeof Object)();
}

function checkUnlocked(stream: { locked: boolean }): void {
  if (stream.locked) throw new TypeError('A locked stream cannot be converted; call releaseLock() first');
}

function convertReadable(stream: ReadableStream, Class: typeof ReadableStream): ReadableStream {
  const open = (options => stream.getReader(options)) as OpenReader;
  return mirrorReadable(Class, open, kindOfMirror(Class, open));
}

function convert(value: unknown, classFor: ClassFor): unknown {
  const isPair = !isReadable(value) && !isWritable(value);
  const { readable, writable } = (
    isPair ? Object(value) : isReadable(value) ? { readable: value } : { writable: value }
  ) as ReadableWritablePair;
  if (isPair && !(isReadable(readable) && isWritable(writable))) {
    throw new TypeError('Expected a ReadableStream, a WritableStream or a { readable, writable } pair of them');
  }
  // Everything is checked before anything is locked, so that a refused pair is left as it was.
  const plan = (stream: ReadableStream | WritableStream | undefined, side: Side): unknown => {
    const Class = stream && classFor(side);
    if (!Class || isMadeBy(stream, Class)) return undefined;
    checkUnlocked(stream);
    return Class;
  };
  const forReadable = plan(readable, 'ReadableStream');
  const forWritable = plan(writable, 'WritableStream');
  const pair = {
    readable: forReadable ? convertReadable(readable, forReadable as never) : readable,
    writable: forWritable ? mirrorWritable(forWritable as never, writable.getWriter()) : writable,
  };
  return isPair ? pair : (pair.readable ?? pair.writable);
}

/** The host's own kind of stream, standing for `stream`, which it locks. One that is native already is returned. */
export function toNative<S extends AnyReadable>(stream: S): own.ReadableStream<ChunkOf<S>>;
export function toNative<W>(stream: AnyWritable<W>): own.WritableStream<W>;
export function toNative<S extends AnyReadable, W>(pair: AnyPair<S, W>): own.ReadableWritablePair<ChunkOf<S>, W>;
export function toNative(value: unknown): unknown {
  return convert(value, hostClass);
}

/** A millrace stream standing for `stream`, which it locks. One that is millrace's already is returned. */
export function fromNative<S extends AnyReadable>(stream: S): own.ReadableStream<ChunkOf<S>>;
export function fromNative<W>(stream: AnyWritable<W>): own.WritableStream<W>;
export function fromNative<S extends AnyReadable, W>(pair: AnyPair<S, W>): own.ReadableWritablePair<ChunkOf<S>, W>;
export function fromNative(value: unknown): unknown {
  return convert(value, ownClass);
}
