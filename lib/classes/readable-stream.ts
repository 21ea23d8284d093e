/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- the interface declares a method defined at load */

import { type Strategy, extractHighWaterMark, extractSize, toStrategy } from '../queue/strategy';
import { ByteReadable } from '../readable/bytes/stream';
import { ByteTee } from '../readable/bytes/tee';
import { DefaultReadable } from '../readable/default-controller';
import { DefaultTee } from '../readable/default-tee';
import { fromIterable } from '../readable/from';
import { StreamIterator } from '../readable/iterator';
import { Reader } from '../readable/reader';
import { Readable, cancelReadable, finishStartAfter } from '../readable/stream';
import type {
  ChunkOf,
  QueuingStrategy,
  ReadableStreamAsyncIterator,
  ReadableStreamGetReaderOptions,
  ReadableStreamIteratorOptions,
  ReadableStreamLike,
  ReadableStreamReader,
  ReadableWritablePair,
  StreamPipeOptions,
  UnderlyingByteSource,
  UnderlyingSource,
  Untyped,
  ValuesOf,
} from '../types';

import {
  isEnumGiven,
  toDictionary,
  toOptionalCallback,
  toOptionalCount,
  toOptionalObject,
} from '../webidl/conversions';
import { lockedError, outOfRange, wrongValue } from '../webidl/errors';
import { type InternalRecord, attach, defineInterface, shellFactory, unwrap } from '../webidl/interface';
import { defineMembers } from '../webidl/shapes';
import { type Dictionary } from '../webidl/intrinsics';
import { defer, invokeStart, rejectOnThrow } from '../webidl/promises';
import { makeAsyncIterable, wrapIterator } from './async-iterator';
import { ByteSource, wrapByteSource } from './byte-controller';
import { checkReadable, startPipe } from './piping';
import { DefaultSource, wrapDefaultSource } from './readable-controller';
import {
  type ReadableStreamBYOBReader,
  type ReadableStreamDefaultReader,
  wrapBYOBReader,
  wrapDefaultReader,
} from './readers';
import type { WritableStream } from './writable-stream';

const NAME = 'ReadableStream';

function streamOf(shell: unknown): Readable {
  return unwrap(shell, Readable, NAME);
}

/** https://streams.spec.whatwg.org/#rs-constructor */
function setUp(shell: object, members: Dictionary, strategy: Strategy): void {
  const autoAllocateChunkSize = toOptionalCount(members.autoAllocateChunkSize, 'autoAllocateChunkSize');
  const cancel = toOptionalCallback(members.cancel, 'cancel');
  const pull = toOptionalCallback(members.pull, 'pull');
  const start = toOptionalCallback(members.start, 'start');
  let stream: Readable;
  let controller: object;
  if (isEnumGiven(members.type, 'type', 'bytes')) {
    if (strategy.size) throw outOfRange('A byte stream measures its own chunks; leave size out of its strategy');
    const highWaterMark = extractHighWaterMark(strategy, 0);
    if (autoAllocateChunkSize === 0) throw wrongValue('autoAllocateChunkSize', 'at least 1');
    const source = new ByteSource(members, pull, cancel);
    stream = source.stream = new ByteReadable(source, highWaterMark, autoAllocateChunkSize);
    controller = wrapByteSource(source);
  } else {
    const source = new DefaultSource(members, pull, cancel);
    stream = source.stream = new DefaultReadable(source, extractHighWaterMark(strategy, 1), extractSize(strategy));
    controller = wrapDefaultSource(source);
  }
  attach(shell, stream);
  finishStartAfter(stream, invokeStart(start, members, controller));
}

export interface ReadableStream<R = Untyped> {
  /** The same function as `values`. */
  [Symbol.asyncIterator](options?: ReadableStreamIteratorOptions): ReadableStreamAsyncIterator<R>;
}

/** A source of chunks. */
export class ReadableStream<R = Untyped> {
  constructor(underlyingSource: UnderlyingByteSource, strategy?: { highWaterMark?: number; size?: undefined });
  constructor(underlyingSource?: UnderlyingSource<R>, strategy?: QueuingStrategy<R>);
  constructor(underlyingSource: unknown = undefined, strategy: unknown = undefined) {
    followIteratorShim();
    setUp(this, toOptionalObject(underlyingSource, 'The underlying source'), toStrategy(strategy));
  }

  /** A stream of the values of an iterable, an async iterable, or anything with `getReader()`. */
  static from<R>(asyncIterable: ValuesOf<R>): ReadableStream<R>;
  static from<S extends ReadableStreamLike>(stream: S): ReadableStream<ChunkOf<S>>;
  static from<R>(asyncIterable: ValuesOf<R> | ReadableStreamLike<R>): ReadableStream<R>;
  static from(asyncIterable: unknown): ReadableStream {
    return wrapReadable(fromIterable(asyncIterable));
  }

  get locked(): boolean {
    return !!streamOf(this).reader;
  }

  /** Closes the stream, discards its queue and tells its source why. */
  cancel(reason: Untyped = undefined): Promise<void> {
    return rejectOnThrow(() => {
      const stream = streamOf(this);
      if (stream.reader) throw lockedError('reader');
      return cancelReadable(stream, reason);
    });
  }

  /** Locks the stream to a new reader. */
  getReader(options: { mode: 'byob' }): ReadableStreamBYOBReader;
  getReader(): ReadableStreamDefaultReader<R>;
  getReader(options?: ReadableStreamGetReaderOptions): ReadableStreamReader<R>;
  getReader(options: unknown = undefined): ReadableStreamReader<R> {
    const stream = streamOf(this);
    return isEnumGiven(toDictionary(options, 'The options').mode, 'mode', 'byob')
      ? wrapBYOBReader(new Reader(stream, true))
      : wrapDefaultReader(new Reader(stream, false));
  }

  /** Pipes to the pair's writable side, and returns its readable side. Both may belong to another implementation. */
  pipeThrough<S extends ReadableStreamLike>(
    transform: { readable: S; writable: WritableStream<R> },
    options?: StreamPipeOptions,
  ): S;
  pipeThrough<T>(transform: ReadableWritablePair<T, R>, options?: StreamPipeOptions): ReadableStream<T>;
  pipeThrough<T>(transform: ReadableWritablePair<T, R>, options: StreamPipeOptions = undefined!): ReadableStream<T> {
    const stream = streamOf(this);
    const pair = toDictionary(transform, 'The transform');
    const { readable } = pair;
    checkReadable(readable);
    startPipe(stream, pair.writable, options);
    return readable as ReadableStream<T>;
  }

  /** Writes every chunk to `destination`, which may belong to another implementation, and passes on how it ends. */
  pipeTo(destination: WritableStream<R>, options: StreamPipeOptions = undefined!): Promise<void> {
    return rejectOnThrow(() => {
      const outcome = defer();
      startPipe(streamOf(this), destination, options, outcome);
      return outcome.promise;
    });
  }

  /** Splits the stream in two. The faster branch sets the pace, and chunks queue without limit for the slower. */
  tee(): [ReadableStream<R>, ReadableStream<R>] {
    const stream = streamOf(this);
    const { branches } = stream instanceof ByteReadable ? new ByteTee(stream) : new DefaultTee(stream);
    return [wrapReadable(branches[0]), wrapReadable(branches[1])];
  }

  /** Locks the stream and iterates over its chunks. Leaving the loop early cancels it, unless `preventCancel` is set. */
  values(options: ReadableStreamIteratorOptions = undefined!): ReadableStreamAsyncIterator<R> {
    const stream = streamOf(this);
    const preventCancel = !!toDictionary(options, 'The options').preventCancel;
    return wrapIterator(new StreamIterator(new Reader(stream, false), preventCancel)) as ReadableStreamAsyncIterator<R>;
  }
}
defineInterface(ReadableStream, NAME);
defineMembers(ReadableStream);

const followIteratorShim = makeAsyncIterable(ReadableStream.prototype);
const makeShell = shellFactory(ReadableStream.prototype);

export function wrapReadable(stream: InternalRecord): ReadableStream {
  followIteratorShim();
  return makeShell(stream);
}
