/** https://streams.spec.whatwg.org/#rs: internal slots, and the steps of constructors, methods and getters. */
import { assert } from '../assert';
import { IsDetachedBuffer, bufferByteLength, viewSlots } from '../buffers';
import { ReadableByteStreamController } from '../bytes/classes';
import { SetUpReadableByteStreamControllerFromUnderlyingSource } from '../bytes/controller';
import { DequeueValue, ResetQueue, type ValueWithSize } from '../queue-with-sizes';
import {
  ExtractHighWaterMark,
  ExtractSizeAlgorithm,
  type QueuingStrategy,
  type SizeAlgorithm,
} from '../queuing-strategies';
import type { IterationSteps } from '../webidl/async-iterator';
import type { AsyncSequence } from '../webidl/async-sequence';
import { toDictionary } from '../webidl/conversions';
import { PlatformObject } from '../webidl/platform-objects';
import { Capability, markAsHandled, promiseRejectedWith } from '../webidl/promises';
import { WritableStream } from '../writable/classes';
import { IsWritableStreamLocked } from '../writable/stream';
import {
  ReadableStreamDefaultControllerCallPullIfNeeded,
  ReadableStreamDefaultControllerCanCloseOrEnqueue,
  ReadableStreamDefaultControllerClearAlgorithms,
  ReadableStreamDefaultControllerClose,
  ReadableStreamDefaultControllerEnqueue,
  ReadableStreamDefaultControllerError,
  ReadableStreamDefaultControllerGetDesiredSize,
  SetUpReadableStreamDefaultControllerFromUnderlyingSource,
} from './default-controller';
import { ReadableStreamIteration } from './iteration';
import { ReadableStreamPipeTo } from './pipe';
import {
  ReadableStreamBYOBReaderRead,
  ReadableStreamBYOBReaderRelease,
  ReadableStreamDefaultReaderRead,
  ReadableStreamDefaultReaderRelease,
  ReadableStreamReaderGenericCancel,
  SetUpReadableStreamBYOBReader,
  SetUpReadableStreamDefaultReader,
} from './readers';
import {
  AcquireReadableStreamBYOBReader,
  AcquireReadableStreamDefaultReader,
  InitializeReadableStream,
  IsReadableStreamLocked,
  ReadableStreamAddReadRequest,
  ReadableStreamCancel,
  ReadableStreamClose,
  ReadableStreamFromIterable,
} from './stream';
import { ReadableStreamTee } from './tee';
import type {
  CancelAlgorithm,
  PullAlgorithm,
  ReadIntoRequest,
  ReadRequest,
  StreamPipeOptions,
  UnderlyingSource,
} from './types';

export class ReadableStream extends PlatformObject {
  readonly interfaceName = 'ReadableStream';
  controller!: ReadableStreamDefaultController | ReadableByteStreamController;
  disturbed!: boolean;
  reader: ReadableStreamDefaultReader | ReadableStreamBYOBReader | undefined;
  state!: 'readable' | 'closed' | 'errored';
  storedError: unknown;

  constructorSteps(underlyingSource: object | null = null, strategy: QueuingStrategy): void {
    const dict = toDictionary<UnderlyingSource>(underlyingSource, 'UnderlyingSource');
    InitializeReadableStream(this);
    if (dict.type === 'bytes') {
      if (strategy.size !== undefined) throw new RangeError('A byte stream cannot have a size function');
      const highWaterMark = ExtractHighWaterMark(strategy, 0);
      SetUpReadableByteStreamControllerFromUnderlyingSource(this, underlyingSource, dict, highWaterMark);
    } else {
      assert(dict.type === undefined);
      const sizeAlgorithm = ExtractSizeAlgorithm(strategy);
      const highWaterMark = ExtractHighWaterMark(strategy, 1);
      SetUpReadableStreamDefaultControllerFromUnderlyingSource(
        this,
        underlyingSource,
        dict,
        highWaterMark,
        sizeAlgorithm,
      );
    }
  }

  static from(asyncIterable: AsyncSequence): ReadableStream {
    return ReadableStreamFromIterable(asyncIterable);
  }

  get locked(): boolean {
    return IsReadableStreamLocked(this);
  }

  cancel(reason: unknown): Promise<unknown> {
    if (IsReadableStreamLocked(this)) return promiseRejectedWith(new TypeError('The stream is locked'));
    return ReadableStreamCancel(this, reason);
  }

  getReader(options: { mode?: 'byob' }): ReadableStreamDefaultReader | ReadableStreamBYOBReader {
    if (options.mode === undefined) return AcquireReadableStreamDefaultReader(this);
    assert(options.mode === 'byob');
    return AcquireReadableStreamBYOBReader(this);
  }

  pipeThrough(
    transform: { readable: ReadableStream; writable: WritableStream },
    options: StreamPipeOptions,
  ): ReadableStream {
    if (IsReadableStreamLocked(this)) throw new TypeError('The stream is locked');
    if (IsWritableStreamLocked(transform.writable)) throw new TypeError('The destination is locked');
    const { preventClose, preventAbort, preventCancel, signal } = options;
    markAsHandled(ReadableStreamPipeTo(this, transform.writable, preventClose, preventAbort, preventCancel, signal));
    return transform.readable;
  }

  pipeTo(destination: WritableStream, options: StreamPipeOptions): Promise<unknown> {
    if (IsReadableStreamLocked(this)) return promiseRejectedWith(new TypeError('The stream is locked'));
    if (IsWritableStreamLocked(destination)) return promiseRejectedWith(new TypeError('The destination is locked'));
    const { preventClose, preventAbort, preventCancel, signal } = options;
    return ReadableStreamPipeTo(this, destination, preventClose, preventAbort, preventCancel, signal);
  }

  tee(): ReadableStream[] {
    return ReadableStreamTee(this, false);
  }

  iteratorInitializationSteps(options: { preventCancel: boolean }): IterationSteps {
    return new ReadableStreamIteration(AcquireReadableStreamDefaultReader(this), options.preventCancel);
  }
}

abstract class ReadableStreamGenericReader extends PlatformObject {
  closedPromise!: Capability;
  stream: ReadableStream | undefined;
  /** How a pipe can see its source "become" closed or errored, a microtask before `closed` reports it. */
  onStreamEnded: (() => void) | undefined;

  get closed(): Promise<unknown> {
    return this.closedPromise.promise;
  }

  cancel(this: ReadableStreamReader, reason: unknown): Promise<unknown> {
    if (this.stream === undefined) return promiseRejectedWith(new TypeError('The reader was released'));
    return ReadableStreamReaderGenericCancel(this, reason);
  }
}

export type ReadableStreamReader = ReadableStreamDefaultReader | ReadableStreamBYOBReader;

/** A dictionary becomes an object with its members in lexicographic order. */
function readResult(value: unknown, done: boolean): object {
  return { done, value };
}

export class ReadableStreamDefaultReader extends ReadableStreamGenericReader {
  readonly interfaceName = 'ReadableStreamDefaultReader';
  readRequests!: ReadRequest[];

  constructorSteps(stream: ReadableStream): void {
    SetUpReadableStreamDefaultReader(this, stream);
  }

  read(): Promise<unknown> {
    if (this.stream === undefined) return promiseRejectedWith(new TypeError('The reader was released'));
    const promise = new Capability();
    ReadableStreamDefaultReaderRead(this, {
      chunkSteps: chunk => promise.resolve(readResult(chunk, false)),
      closeSteps: () => promise.resolve(readResult(undefined, true)),
      errorSteps: e => promise.reject(e),
    });
    return promise.promise;
  }

  releaseLock(): void {
    if (this.stream === undefined) return;
    ReadableStreamDefaultReaderRelease(this);
  }
}

export class ReadableStreamBYOBReader extends ReadableStreamGenericReader {
  readonly interfaceName = 'ReadableStreamBYOBReader';
  readIntoRequests!: ReadIntoRequest[];

  constructorSteps(stream: ReadableStream): void {
    SetUpReadableStreamBYOBReader(this, stream);
  }

  read(view: ArrayBufferView, { min }: { min: number }): Promise<unknown> {
    const { buffer, byteLength, elementSize } = viewSlots(view);
    if (byteLength === 0) return promiseRejectedWith(new TypeError('The view is empty'));
    if (bufferByteLength(buffer) === 0) return promiseRejectedWith(new TypeError('The buffer is empty'));
    if (IsDetachedBuffer(buffer)) return promiseRejectedWith(new TypeError('The buffer is detached'));
    if (min === 0) return promiseRejectedWith(new TypeError('min is 0'));
    if (min > byteLength / elementSize) return promiseRejectedWith(new RangeError('min exceeds the view'));
    if (this.stream === undefined) return promiseRejectedWith(new TypeError('The reader was released'));
    const promise = new Capability();
    ReadableStreamBYOBReaderRead(this, view, min, {
      chunkSteps: chunk => promise.resolve(readResult(chunk, false)),
      closeSteps: chunk => promise.resolve(readResult(chunk, true)),
      errorSteps: e => promise.reject(e),
    });
    return promise.promise;
  }

  releaseLock(): void {
    if (this.stream === undefined) return;
    ReadableStreamBYOBReaderRelease(this);
  }
}

export class ReadableStreamDefaultController extends PlatformObject {
  readonly interfaceName = 'ReadableStreamDefaultController';
  cancelAlgorithm: CancelAlgorithm | undefined;
  closeRequested!: boolean;
  pullAgain!: boolean;
  pullAlgorithm: PullAlgorithm | undefined;
  pulling!: boolean;
  queue!: ValueWithSize[];
  queueTotalSize!: number;
  started!: boolean;
  strategyHWM!: number;
  strategySizeAlgorithm: SizeAlgorithm | undefined;
  stream!: ReadableStream;

  get desiredSize(): number | null {
    return ReadableStreamDefaultControllerGetDesiredSize(this);
  }

  close(): void {
    if (!ReadableStreamDefaultControllerCanCloseOrEnqueue(this)) throw new TypeError('The stream cannot be closed');
    ReadableStreamDefaultControllerClose(this);
  }

  enqueue(chunk: unknown): void {
    if (!ReadableStreamDefaultControllerCanCloseOrEnqueue(this)) throw new TypeError('The stream takes no more chunks');
    ReadableStreamDefaultControllerEnqueue(this, chunk);
  }

  error(e: unknown): void {
    ReadableStreamDefaultControllerError(this, e);
  }

  CancelSteps(reason: unknown): Promise<unknown> {
    ResetQueue(this);
    const result = this.cancelAlgorithm!(reason);
    ReadableStreamDefaultControllerClearAlgorithms(this);
    return result;
  }

  PullSteps(readRequest: ReadRequest): void {
    const { stream } = this;
    if (this.queue.length > 0) {
      const chunk = DequeueValue(this);
      if (this.closeRequested && this.queue.length === 0) {
        ReadableStreamDefaultControllerClearAlgorithms(this);
        ReadableStreamClose(stream);
      } else {
        ReadableStreamDefaultControllerCallPullIfNeeded(this);
      }
      readRequest.chunkSteps(chunk);
    } else {
      ReadableStreamAddReadRequest(stream, readRequest);
      ReadableStreamDefaultControllerCallPullIfNeeded(this);
    }
  }

  ReleaseSteps(): void {}
}
