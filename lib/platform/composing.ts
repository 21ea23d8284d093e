// The operations that make new streams, or join one to another.

import { sharedRecordOf } from '../extensions/tools/records';
import type { AnyReadable, AnyWritable, ChunkOf, SameKind } from '../extensions/types';
import { ReadableStream, type StreamPipeOptions, TransformStream } from '../ponyfill';
import type { ReadableStreamLike, Untyped, ValuesOf } from '../types';
import { lockedError, mustBe } from '../webidl/errors';
import { type Callback, type Dictionary, call, create, globalObject, isObject } from '../webidl/intrinsics';
import { adopt, defer, markHandled, react, tick } from '../webidl/promises';
import { READABLE, READER, TRANSFORM, WRITABLE, memberOf, membersOf, requireMembers, use } from './interfaces';
import { isLocked } from './introspection';
import { cancel, getReader, read, release } from './reading';
import { shield } from './set-up';

const { from } = ReadableStream;
const clone = globalObject.structuredClone as Callback | undefined;
const CONTROLLER = 'ReadableStreamDefaultController';

function constructorOf(stream: unknown): typeof ReadableStream {
  return requireMembers(stream, READABLE).constructor as typeof ReadableStream;
}

/** A stream of any implementation, and a way to its controller that does nothing once the stream has ended. */
function createFed(Stream: typeof ReadableStream, highWaterMark: number, pull: Callback, onCancel: Callback) {
  let controller: unknown;
  const source = create(null);
  const strategy = create(null);
  strategy.highWaterMark = highWaterMark;
  source.start = (given: unknown): void => void (controller = given);
  source.pull = pull;
  source.cancel = (reason: unknown): unknown => {
    controller = undefined;
    return shield(onCancel(reason));
  };
  const feed = (member: 'enqueue' | 'close' | 'error', argument?: unknown): void => {
    const target = controller;
    if (member !== 'enqueue') controller = undefined;
    if (target) use(target, CONTROLLER, member, argument);
  };
  return { stream: new Stream(source, strategy), feed };
}

/** Passes on what `reader` reads, without reading ahead. */
function follow(reader: Untyped, Stream: typeof ReadableStream): ReadableStream {
  const request = {
    chunkSteps: (chunk: unknown) => finishRead('enqueue', chunk),
    closeSteps: () => finishRead('close'),
    errorSteps: (error: unknown) => finishRead('error', error),
  };
  let isReading = false;
  const finishRead: typeof feed = (member, argument) => {
    isReading = false;
    feed(member, argument);
  };
  const pull = (): void => {
    if (isReading) return;
    isReading = true;
    read(reader, request);
  };
  const { stream, feed } = createFed(Stream, 0, pull, reason => cancel(reader, reason));
  return stream;
}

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
  members.preventAbort = memberOf(options, 'preventAbort');
  members.preventCancel = memberOf(options, 'preventCancel');
  members.preventClose = memberOf(options, 'preventClose');
  members.signal = memberOf(options, 'signal');
  if (members.signal !== undefined && !membersOf(members.signal, 'AbortSignal'))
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
  const reader = getReader(source);
  const piping = use(follow(reader, ReadableStream), READABLE, 'pipeTo', destination, members);
  return react(
    piping,
    () => release(reader),
    error => {
      release(reader);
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
    membersOf(transform, TRANSFORM) ? use(transform, TRANSFORM, name) : memberOf(transform, name);
  const readable = side('readable');
  if (!membersOf(readable, READABLE))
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

function isByteStream(stream: unknown): boolean {
  const options = create(null);
  options.mode = 'byob';
  try {
    use(use(stream, READABLE, 'getReader', options), 'ReadableStreamBYOBReader', 'releaseLock');
    return true;
  } catch {
    return false;
  }
}

/**
 * Splits a stream in two. Unlike the `tee()` method, it gives the second branch structured clones of the chunks, and so
 * needs `structuredClone` for all but byte streams.
 * https://streams.spec.whatwg.org/#readablestream-tee
 */
export function tee<S extends AnyReadable>(stream: S): [SameKind<S, ChunkOf<S>>, SameKind<S, ChunkOf<S>>] {
  const Stream = constructorOf(stream);
  if (isLocked(stream)) throw lockedError('reader');
  if (isByteStream(stream)) return use(stream, READABLE, 'tee');
  if (!clone) throw new TypeError('tee() needs structuredClone, which this host lacks; load a polyfill for it first');
  const reader = getReader(stream);
  const cancelled = defer();
  const reasons: unknown[] = [undefined, undefined];
  let cancelCount = 0;
  let isSecondCancelled = false;
  let isReading = false;
  let readAgain = false;
  const end = (member: 'close' | 'error', error?: unknown): void => {
    first.feed(member, error);
    second.feed(member, error);
  };
  const finish = (member: 'close' | 'error', error?: unknown): void => {
    end(member, error);
    if (cancelCount < 2) cancelled.resolve();
  };
  const deliver = (chunk: unknown): void => {
    let copy: unknown;
    readAgain = false;
    try {
      if (!isSecondCancelled) copy = call(clone, undefined, chunk);
    } catch (error) {
      end('error', error);
      cancelCount = 2;
      return adopt(cancelled, cancel(reader, error));
    }
    first.feed('enqueue', chunk);
    second.feed('enqueue', copy);
    isReading = false;
    if (readAgain) pull();
  };
  const request = {
    // The microtask lets an error that follows the chunk reach the branches first, as the Standard has it.
    chunkSteps: (chunk: unknown) => void tick(() => deliver(chunk)),
    closeSteps: () => finish('close'),
    errorSteps: () => undefined,
  };
  const pull = (): void => {
    readAgain = isReading;
    if (isReading) return;
    isReading = true;
    read(reader, request);
  };
  const createBranch = (index: number) =>
    createFed(Stream, 1, pull, reason => {
      reasons[index] = reason;
      if (index) isSecondCancelled = true;
      if (++cancelCount === 2) adopt(cancelled, cancel(reader, reasons));
      return cancelled.promise;
    });
  const first = createBranch(0);
  const second = createBranch(1);
  react(use(reader, READER, 'closed'), undefined, error => finish('error', error));
  return [first.stream, second.stream] as Untyped;
}
