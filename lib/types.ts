/* eslint-disable @typescript-eslint/no-explicit-any -- these mirror lib.dom, where `any` is part of the contract */

import type { ReadableByteStreamController } from './classes/byte-controller';
import type { ReadableStreamDefaultController } from './classes/readable-controller';
import type { ReadableStream } from './classes/readable-stream';
import type { ReadableStreamBYOBReader, ReadableStreamDefaultReader } from './classes/readers';
import type { TransformStreamDefaultController } from './classes/transform-stream';
import type { WritableStream, WritableStreamDefaultController } from './classes/writable-stream';

/** A chunk or a reason of no particular type. */
export type Untyped = any;

/** The host's AbortSignal where its types are loaded, and otherwise as much of one as streams use. */
export type AbortSignal = typeof globalThis extends { AbortSignal: { prototype: infer HostSignal } }
  ? HostSignal
  : {
      readonly aborted: boolean;
      readonly reason?: any;
      addEventListener(type: 'abort', listener: () => void): void;
      removeEventListener(type: 'abort', listener: () => void): void;
    };

/** `Uint8Array<ArrayBuffer>`, spelled so that TypeScript before 5.7 understands it too. */
export type Bytes = ReturnType<Uint8Array['slice']>;

/** A strategy's `size`. */
export type QueuingStrategySizeCallback<T = any> = (chunk: T) => number;

/** How much a stream queues before it applies backpressure. */
export interface QueuingStrategy<T = any> {
  /** The total size of queued chunks at which backpressure begins. */
  highWaterMark?: number;
  /** Measures a chunk. Without it, every chunk counts as 1. */
  size?: QueuingStrategySizeCallback<T>;
}

/** What the constructors of the two strategy classes take. */
export interface QueuingStrategyInit {
  /** The total size of queued chunks at which backpressure begins. */
  highWaterMark: number;
}

/** An underlying source's `start`. */
export type UnderlyingSourceStartCallback<R> = (controller: ReadableStreamDefaultController<R>) => any;
/** An underlying source's `pull`. */
export type UnderlyingSourcePullCallback<R> = (
  controller: ReadableStreamDefaultController<R>,
) => void | PromiseLike<void>;
/** An underlying source's `cancel`. */
export type UnderlyingSourceCancelCallback = (reason: any) => void | PromiseLike<void>;
/** An underlying byte source's `start`. */
export type UnderlyingByteSourceStartCallback = (controller: ReadableByteStreamController) => any;
/** An underlying byte source's `pull`. */
export type UnderlyingByteSourcePullCallback = (controller: ReadableByteStreamController) => void | PromiseLike<void>;

/** Where a `ReadableStream` gets its chunks. */
export interface UnderlyingSource<R = any> {
  /** Called at once. Nothing is pulled until its result has fulfilled. */
  start?: UnderlyingSourceStartCallback<R>;
  /** Called whenever the queue has room, but not again until its result has fulfilled. */
  pull?: UnderlyingSourcePullCallback<R>;
  /** Called when the stream is cancelled. */
  cancel?: UnderlyingSourceCancelCallback;
  /** Left out, for all but a byte stream. */
  type?: undefined;
}

/** Where a byte stream gets its bytes. */
export interface UnderlyingByteSource {
  /** Called at once. Nothing is pulled until its result has fulfilled. */
  start?: UnderlyingByteSourceStartCallback;
  /** Called whenever a read waits or the queue has room, but not again until its result has fulfilled. */
  pull?: UnderlyingByteSourcePullCallback;
  /** Called when the stream is cancelled. */
  cancel?: UnderlyingSourceCancelCallback;
  /** Makes the stream a byte stream. */
  type: 'bytes';
  /** Gives reads by a default reader a `byobRequest` too, with a buffer of this size. */
  autoAllocateChunkSize?: number;
}

/** An underlying sink's `start`. */
export type UnderlyingSinkStartCallback = (controller: WritableStreamDefaultController) => any;
/** An underlying sink's `write`. */
export type UnderlyingSinkWriteCallback<W> = (
  chunk: W,
  controller: WritableStreamDefaultController,
) => void | PromiseLike<void>;
/** An underlying sink's `close`. */
export type UnderlyingSinkCloseCallback = () => void | PromiseLike<void>;
/** An underlying sink's `abort`. */
export type UnderlyingSinkAbortCallback = (reason: any) => void | PromiseLike<void>;

/** Where a `WritableStream` puts its chunks. */
export interface UnderlyingSink<W = any> {
  /** Called at once. Nothing is written until its result has fulfilled. */
  start?: UnderlyingSinkStartCallback;
  /** Called for one chunk at a time, after the previous write has fulfilled. */
  write?: UnderlyingSinkWriteCallback<W>;
  /** Called after the last write has fulfilled, when the stream is closed. */
  close?: UnderlyingSinkCloseCallback;
  /** Called instead of `close` when the stream is aborted. Queued chunks are discarded. */
  abort?: UnderlyingSinkAbortCallback;
  /** Reserved by the Standard. */
  type?: undefined;
}

/** A transformer's `start`. */
export type TransformerStartCallback<O> = (controller: TransformStreamDefaultController<O>) => any;
/** A transformer's `transform`. */
export type TransformerTransformCallback<I, O> = (
  chunk: I,
  controller: TransformStreamDefaultController<O>,
) => void | PromiseLike<void>;
/** A transformer's `flush`. */
export type TransformerFlushCallback<O> = (controller: TransformStreamDefaultController<O>) => void | PromiseLike<void>;
/** A transformer's `cancel`. */
export type TransformerCancelCallback = (reason: any) => void | PromiseLike<void>;

/** What a `TransformStream` does with its chunks. */
export interface Transformer<I = any, O = any> {
  /** Called at once. Nothing is transformed until its result has fulfilled. */
  start?: TransformerStartCallback<O>;
  /** Without it, chunks pass through unchanged. */
  transform?: TransformerTransformCallback<I, O>;
  /** Called after the last chunk, when the writable side closes. */
  flush?: TransformerFlushCallback<O>;
  /** Called instead of `flush` when the readable side is cancelled or the writable side aborted. */
  cancel?: TransformerCancelCallback;
  /** Reserved by the Standard. */
  readableType?: undefined;
  /** Reserved by the Standard. */
  writableType?: undefined;
}

type HasDOM = 'onmessage' | 'ReadableStreamDefaultReader' extends keyof typeof globalThis ? true : false;

// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- only this form survives into the declarations
/** @ts-ignore: declared only by lib.dom. */
type DOMReadResult<T> = ReadableStreamReadResult<T>;

// lib.dom's own where that is loaded. From a look-alike, its `pipeThrough` would infer chunks of `T | undefined`.
/** What a read resolves with: `{ done, value }`. */
export type ReadableStreamDefaultReadResult<T> = HasDOM extends true
  ? DOMReadResult<T>
  : { done: false; value: T } | { done: true; value: T | undefined };
/** What a BYOB read resolves with. Its `value` is a new view of the memory that the read was given. */
export type ReadableStreamBYOBReadResult<T extends ArrayBufferView> = ReadableStreamDefaultReadResult<T>;
/** Either kind of reader. */
export type ReadableStreamReader<R> = ReadableStreamDefaultReader<R> | ReadableStreamBYOBReader;

/** The options of `getReader()`. */
export interface ReadableStreamGetReaderOptions {
  /** Asks a byte stream for a BYOB reader. */
  mode?: 'byob';
}

/** The options of a BYOB reader's `read()`. */
export interface ReadableStreamBYOBReaderReadOptions {
  /** Wait for at least this many elements, unless the stream closes first. */
  min?: number;
}

/** The options of `values()`. */
export interface ReadableStreamIteratorOptions {
  /** Leaving the loop early releases the stream without cancelling it. */
  preventCancel?: boolean;
}

/** What the loaded libraries add to every built-in async iterator, such as `Symbol.asyncDispose`. */
type AsyncIteratorExtras<R> = Omit<AsyncGenerator<R>, keyof AsyncIterableIterator<R>>;

/** What `values()` returns, and `for await` uses. */
export interface ReadableStreamAsyncIterator<R> extends AsyncIteratorExtras<R> {
  /** Reads the next chunk. */
  next(): Promise<IteratorResult<R, undefined>>;
  /**
   * Releases the stream, and cancels it unless `preventCancel` was given. Always there; optional because it is in
   * lib.dom.
   */
  return?(value?: any): Promise<IteratorResult<R, any>>;
  /** Returns this iterator. */
  [Symbol.asyncIterator](): ReadableStreamAsyncIterator<R>;
}

/** What `pipeThrough()` takes, such as a `TransformStream`. */
export interface ReadableWritablePair<R = any, W = any> {
  /** Gives the output. */
  readable: ReadableStream<R>;
  /** Takes the input. */
  writable: WritableStream<W>;
}

/** The options of `pipeTo()` and `pipeThrough()`. */
export interface StreamPipeOptions {
  /** Leave the destination alone when the source errors. */
  preventAbort?: boolean;
  /** Leave the source alone when the destination errors. */
  preventCancel?: boolean;
  /** Leave the destination open when the source closes. */
  preventClose?: boolean;
  /** Stops the pipe. The source is then cancelled and the destination aborted, unless that is prevented. */
  signal?: AbortSignal;
}

/** As much of a reader as `ReadableStream.from` uses. */
export interface ReadableStreamDefaultReaderLike<R = any> {
  /** Settles when the stream ends. */
  readonly closed?: Promise<unknown>;
  /** Cancels the stream. */
  cancel(reason?: any): Promise<void>;
  /** Reads the next chunk. */
  read(): Promise<{ done: false; value: R } | { done: true; value?: R }>;
  /** Unlocks the stream. */
  releaseLock(): void;
}

/** As much of a stream as `ReadableStream.from` uses. */
export interface ReadableStreamLike<R = any> {
  /** Whether a reader holds the stream. */
  readonly locked?: boolean;
  /** Locks the stream to a new reader. */
  getReader(): ReadableStreamDefaultReaderLike<R>;
}

/**
 * The chunk type of any implementation's readable stream. Plain inference would look at the last overload of
 * `getReader`, which can give a BYOB reader, and would add the `undefined` of the last read.
 */
export type ChunkOf<S> = S extends {
  getReader(): { read(): Promise<infer Result> };
  getReader(options: never): unknown;
}
  ? Result extends { done: false; value: infer Chunk }
    ? Chunk
    : never
  : never;

/** `object` rules out strings. */
export type ValuesOf<R> = (Iterable<R | PromiseLike<R>> & object) | AsyncIterable<R>;

/** `undefined` where the host's `write()` takes it, as before TypeScript 7. Unless ours agrees, only equal chunk types mix. */
export type OmittedChunk = typeof globalThis extends {
  WritableStreamDefaultWriter: { prototype: { write(): unknown } };
}
  ? undefined
  : never;
