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

export type QueuingStrategySizeCallback<T = any> = (chunk: T) => number;

export interface QueuingStrategy<T = any> {
  /** The total size of queued chunks at which backpressure begins. */
  highWaterMark?: number;
  /** Measures a chunk. Without it, every chunk counts as 1. */
  size?: QueuingStrategySizeCallback<T>;
}

export interface QueuingStrategyInit {
  highWaterMark: number;
}

export type UnderlyingSourceStartCallback<R> = (controller: ReadableStreamDefaultController<R>) => any;
export type UnderlyingSourcePullCallback<R> = (
  controller: ReadableStreamDefaultController<R>,
) => void | PromiseLike<void>;
export type UnderlyingSourceCancelCallback = (reason: any) => void | PromiseLike<void>;
export type UnderlyingByteSourceStartCallback = (controller: ReadableByteStreamController) => any;
export type UnderlyingByteSourcePullCallback = (controller: ReadableByteStreamController) => void | PromiseLike<void>;

export interface UnderlyingSource<R = any> {
  /** Called at once. Nothing is pulled until its result has fulfilled. */
  start?: UnderlyingSourceStartCallback<R>;
  /** Called whenever the queue has room, but not again until its result has fulfilled. */
  pull?: UnderlyingSourcePullCallback<R>;
  cancel?: UnderlyingSourceCancelCallback;
  type?: undefined;
}

export interface UnderlyingByteSource {
  start?: UnderlyingByteSourceStartCallback;
  pull?: UnderlyingByteSourcePullCallback;
  cancel?: UnderlyingSourceCancelCallback;
  type: 'bytes';
  /** Gives reads by a default reader a `byobRequest` too, with a buffer of this size. */
  autoAllocateChunkSize?: number;
}

export type UnderlyingSinkStartCallback = (controller: WritableStreamDefaultController) => any;
export type UnderlyingSinkWriteCallback<W> = (
  chunk: W,
  controller: WritableStreamDefaultController,
) => void | PromiseLike<void>;
export type UnderlyingSinkCloseCallback = () => void | PromiseLike<void>;
export type UnderlyingSinkAbortCallback = (reason: any) => void | PromiseLike<void>;

export interface UnderlyingSink<W = any> {
  /** Called at once. Nothing is written until its result has fulfilled. */
  start?: UnderlyingSinkStartCallback;
  /** Called for one chunk at a time, after the previous write has fulfilled. */
  write?: UnderlyingSinkWriteCallback<W>;
  close?: UnderlyingSinkCloseCallback;
  abort?: UnderlyingSinkAbortCallback;
  type?: undefined;
}

export type TransformerStartCallback<O> = (controller: TransformStreamDefaultController<O>) => any;
export type TransformerTransformCallback<I, O> = (
  chunk: I,
  controller: TransformStreamDefaultController<O>,
) => void | PromiseLike<void>;
export type TransformerFlushCallback<O> = (controller: TransformStreamDefaultController<O>) => void | PromiseLike<void>;
export type TransformerCancelCallback = (reason: any) => void | PromiseLike<void>;

export interface Transformer<I = any, O = any> {
  start?: TransformerStartCallback<O>;
  /** Without it, chunks pass through unchanged. */
  transform?: TransformerTransformCallback<I, O>;
  /** Called after the last chunk, when the writable side closes. */
  flush?: TransformerFlushCallback<O>;
  /** Called instead of `flush` when the readable side is cancelled or the writable side aborted. */
  cancel?: TransformerCancelCallback;
  readableType?: undefined;
  writableType?: undefined;
}

type HasDOM = 'onmessage' | 'ReadableStreamDefaultReader' extends keyof typeof globalThis ? true : false;

// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- only this form survives into the declarations
/** @ts-ignore: declared only by lib.dom. */
type DOMReadResult<T> = ReadableStreamReadResult<T>;

/** lib.dom's own where that is loaded. From a look-alike, its `pipeThrough` would infer chunks of `T | undefined`. */
export type ReadableStreamDefaultReadResult<T> = HasDOM extends true
  ? DOMReadResult<T>
  : { done: false; value: T } | { done: true; value: T | undefined };
export type ReadableStreamBYOBReadResult<T extends ArrayBufferView> = ReadableStreamDefaultReadResult<T>;
export type ReadableStreamReader<R> = ReadableStreamDefaultReader<R> | ReadableStreamBYOBReader;

export interface ReadableStreamGetReaderOptions {
  mode?: 'byob';
}

export interface ReadableStreamBYOBReaderReadOptions {
  /** Wait for at least this many elements, unless the stream closes first. */
  min?: number;
}

export interface ReadableStreamIteratorOptions {
  /** Leaving the loop early releases the stream without cancelling it. */
  preventCancel?: boolean;
}

/** What the loaded libraries add to every built-in async iterator, such as `Symbol.asyncDispose`. */
type AsyncIteratorExtras<R> = Omit<AsyncGenerator<R>, keyof AsyncIterableIterator<R>>;

export interface ReadableStreamAsyncIterator<R> extends AsyncIteratorExtras<R> {
  next(): Promise<IteratorResult<R, undefined>>;
  /** Always there; optional because it is in lib.dom. */
  return?(value?: any): Promise<IteratorResult<R, any>>;
  [Symbol.asyncIterator](): ReadableStreamAsyncIterator<R>;
}

export interface ReadableWritablePair<R = any, W = any> {
  readable: ReadableStream<R>;
  writable: WritableStream<W>;
}

export interface StreamPipeOptions {
  /** Leave the destination alone when the source errors. */
  preventAbort?: boolean;
  /** Leave the source alone when the destination errors. */
  preventCancel?: boolean;
  /** Leave the destination open when the source closes. */
  preventClose?: boolean;
  signal?: AbortSignal;
}

/** As much of a reader as `ReadableStream.from` uses. */
export interface ReadableStreamDefaultReaderLike<R = any> {
  readonly closed?: Promise<unknown>;
  cancel(reason?: any): Promise<void>;
  read(): Promise<{ done: false; value: R } | { done: true; value?: R }>;
  releaseLock(): void;
}

export interface ReadableStreamLike<R = any> {
  readonly locked?: boolean;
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
