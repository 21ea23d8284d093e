// The operations that make new streams, or join one to another.

import type { AnyReadable, AnyWritable, ChunkOf, SameKind } from '../extensions/types';
import { isByteStream } from '../foreign/bytes';
import { sharedRecordOf } from '../foreign/records';
import { ReadableStream, type StreamPipeOptions, TransformStream } from '../ponyfill';
import type { SharedReadableRecord } from '../protocol';
import type { ReadableStreamLike, Untyped, ValuesOf } from '../types';
import { lockedError, mustBe } from '../webidl/errors';
import { type Dictionary, create, globalObject, isObject } from '../webidl/intrinsics';
import { markHandled, react } from '../webidl/promises';
import { follow } from './follow';
import { READABLE, TRANSFORM, WRITABLE, dictionaryMember, interfaceOf, requireInterface, use } from './interfaces';
import { isLocked } from './introspection';

const { from } = ReadableStream;
const clone = globalObject.structuredClone as ((chunk: unknown) => unknown) | undefined;

/**
 * Makes a millrace stream of the values of an iterable, an async iterable or another stream.
 * https://streams.spec.whatwg.org/#readablestream-create-from-async-sequence
 */
export function createFromSequence<R>(sequence: ValuesOf<R> | ReadableStreamLike<R>): ReadableStream<R> {
  return from(sequence);
}

/**
 * Makes a millrace transform stream that passes its chunks on unchanged.
 * https://streams.spec.whatwg.org/#transformstream-create-an-identity-transformstream
 */
export function createIdentityTransform<T = Untyped>(): TransformStream<T, T> {
  return new TransformStream();
}

function toPipeOptions(options: unknown): Dictionary {
  if (options !== undefined && !isObject(options)) throw mustBe('The options', 'an object');
  const members = create(null);
  members.preventAbort = dictionaryMember(options, 'preventAbort');
  members.preventCancel = dictionaryMember(options, 'preventCancel');
  members.preventClose = dictionaryMember(options, 'preventClose');
  members.signal = dictionaryMember(options, 'signal');
  if (members.signal !== undefined && !interfaceOf(members.signal, 'AbortSignal'))
    throw mustBe('signal', 'an AbortSignal');
  return members;
}

/**
 * Pipes `source` to `destination`, which may be of different implementations.
 * https://streams.spec.whatwg.org/#readablestream-pipe-to
 */
export function pipeTo(source: AnyReadable, destination: AnyWritable, options?: StreamPipeOptions): Promise<void> {
  const members = toPipeOptions(options);
  if (use(source, READABLE, 'locked')) throw lockedError('reader');
  if (use(destination, WRITABLE, 'locked')) throw lockedError('writer');
  if (sharedRecordOf(source) || !sharedRecordOf(destination))
    return use(source, READABLE, 'pipeTo', destination, members);
  // A native stream refuses to be piped into one of ours.
  const { stream, reader } = follow(source, ReadableStream);
  const piping = use(stream, READABLE, 'pipeTo', destination, members);
  return react(
    piping,
    () => reader.release(),
    error => {
      reader.release();
      throw error;
    },
  );
}

/**
 * Pipes `source` to the writable side of `transform`, and returns its readable side.
 * https://streams.spec.whatwg.org/#readablestream-pipe-through
 */
export function pipeThrough<S extends AnyReadable>(
  source: AnyReadable,
  transform: { readonly readable: S; readonly writable: AnyWritable },
  options?: StreamPipeOptions,
): S {
  const side = (name: string): Untyped =>
    interfaceOf(transform, TRANSFORM) ? use(transform, TRANSFORM, name) : dictionaryMember(transform, name);
  const readable = side('readable');
  if (!interfaceOf(readable, READABLE))
    throw mustBe('The transform', 'a TransformStream or a { readable, writable } pair');
  markHandled(pipeTo(source, side('writable'), options));
  return readable;
}

/**
 * Makes a millrace stream that takes over `stream`, which it locks.
 * https://streams.spec.whatwg.org/#readablestream-create-a-proxy
 */
export function createProxy<S extends AnyReadable>(stream: S): ReadableStream<ChunkOf<S>> {
  return pipeThrough(stream, createIdentityTransform());
}

function givesBYOB(stream: unknown): boolean {
  return isByteStream(
    stream,
    (target, options) => use(target, READABLE, 'getReader', options),
    reader => use(reader, 'ReadableStreamBYOBReader', 'releaseLock'),
  );
}

function teeWithClones(stream: unknown): Untyped {
  sharedRecordOf<SharedReadableRecord>(stream)!.cloneForBranch2 = clone;
  return use(stream, READABLE, 'tee');
}

/**
 * Splits a stream in two. Unlike the `tee()` method, it gives the second branch structured clones of the chunks, and so
 * needs `structuredClone` for all but byte streams.
 * https://streams.spec.whatwg.org/#readablestream-tee
 */
export function tee<S extends AnyReadable>(stream: S): [SameKind<S, ChunkOf<S>>, SameKind<S, ChunkOf<S>>] {
  const Stream = requireInterface(stream, READABLE).constructor as typeof ReadableStream;
  if (isLocked(stream)) throw lockedError('reader');
  if (givesBYOB(stream)) return use(stream, READABLE, 'tee');
  if (!clone) throw new TypeError('tee() needs structuredClone, which this host lacks; load a polyfill for it first');
  if (Stream === ReadableStream) return teeWithClones(stream);
  const branches = teeWithClones(follow(stream, ReadableStream).stream);
  return [follow(branches[0], Stream).stream, follow(branches[1], Stream).stream] as Untyped;
}
