/** https://streams.spec.whatwg.org/#ws: internal slots, and the steps of constructors, methods and getters. */
import { assert } from '../assert';
import { ResetQueue, type ValueWithSize } from '../queue-with-sizes';
import {
  ExtractHighWaterMark,
  ExtractSizeAlgorithm,
  type QueuingStrategy,
  type SizeAlgorithm,
} from '../queuing-strategies';
import { type Callback, toDictionary } from '../webidl/conversions';
import { PlatformObject } from '../webidl/platform-objects';
import { Capability, promiseRejectedWith } from '../webidl/promises';
import {
  SetUpWritableStreamDefaultControllerFromUnderlyingSink,
  WritableStreamDefaultControllerClearAlgorithms,
  WritableStreamDefaultControllerError,
} from './default-controller';
import {
  AcquireWritableStreamDefaultWriter,
  InitializeWritableStream,
  IsWritableStreamLocked,
  WritableStreamAbort,
  WritableStreamClose,
  WritableStreamCloseQueuedOrInFlight,
} from './stream';
import {
  SetUpWritableStreamDefaultWriter,
  WritableStreamDefaultWriterAbort,
  WritableStreamDefaultWriterClose,
  WritableStreamDefaultWriterGetDesiredSize,
  WritableStreamDefaultWriterRelease,
  WritableStreamDefaultWriterWrite,
} from './writer';

export type WriteAlgorithm = (chunk: unknown) => Promise<unknown>;
export type CloseAlgorithm = () => Promise<unknown>;
export type AbortAlgorithm = (reason: unknown) => Promise<unknown>;

export interface UnderlyingSink {
  start?: Callback<unknown>;
  write?: Callback<Promise<unknown>>;
  close?: Callback<Promise<unknown>>;
  abort?: Callback<Promise<unknown>>;
  type?: unknown;
}

export class WritableStream extends PlatformObject {
  readonly interfaceName = 'WritableStream';
  backpressure!: boolean;
  closeRequest: Capability | undefined;
  controller!: WritableStreamDefaultController;
  inFlightWriteRequest: Capability | undefined;
  inFlightCloseRequest: Capability | undefined;
  pendingAbortRequest: { promise: Capability; reason: unknown; wasAlreadyErroring: boolean } | undefined;
  state!: 'writable' | 'closed' | 'erroring' | 'errored';
  storedError: unknown;
  writer: WritableStreamDefaultWriter | undefined;
  writeRequests!: Capability[];

  constructorSteps(underlyingSink: object | null = null, strategy: QueuingStrategy): void {
    const dict = toDictionary<UnderlyingSink>(underlyingSink, 'UnderlyingSink');
    if (dict.type !== undefined) throw new RangeError('A sink cannot have a type');
    InitializeWritableStream(this);
    const sizeAlgorithm = ExtractSizeAlgorithm(strategy);
    const highWaterMark = ExtractHighWaterMark(strategy, 1);
    SetUpWritableStreamDefaultControllerFromUnderlyingSink(this, underlyingSink, dict, highWaterMark, sizeAlgorithm);
  }

  get locked(): boolean {
    return IsWritableStreamLocked(this);
  }

  abort(reason: unknown): Promise<unknown> {
    if (IsWritableStreamLocked(this)) return promiseRejectedWith(new TypeError('The stream is locked'));
    return WritableStreamAbort(this, reason);
  }

  close(): Promise<unknown> {
    if (IsWritableStreamLocked(this)) return promiseRejectedWith(new TypeError('The stream is locked'));
    if (WritableStreamCloseQueuedOrInFlight(this)) return promiseRejectedWith(new TypeError('The stream is closing'));
    return WritableStreamClose(this);
  }

  getWriter(): WritableStreamDefaultWriter {
    return AcquireWritableStreamDefaultWriter(this);
  }
}

export class WritableStreamDefaultWriter extends PlatformObject {
  readonly interfaceName = 'WritableStreamDefaultWriter';
  closedPromise!: Capability;
  readyPromise!: Capability;
  stream: WritableStream | undefined;
  /** How a pipe sees its destination "become errored", which `closed` reports only after the sink's abort(). */
  onStreamErrored: (() => void) | undefined;

  constructorSteps(stream: WritableStream): void {
    SetUpWritableStreamDefaultWriter(this, stream);
  }

  get closed(): Promise<unknown> {
    return this.closedPromise.promise;
  }

  get desiredSize(): number | null {
    if (this.stream === undefined) throw new TypeError('The writer was released');
    return WritableStreamDefaultWriterGetDesiredSize(this);
  }

  get ready(): Promise<unknown> {
    return this.readyPromise.promise;
  }

  abort(reason: unknown): Promise<unknown> {
    if (this.stream === undefined) return promiseRejectedWith(new TypeError('The writer was released'));
    return WritableStreamDefaultWriterAbort(this, reason);
  }

  close(): Promise<unknown> {
    const { stream } = this;
    if (stream === undefined) return promiseRejectedWith(new TypeError('The writer was released'));
    if (WritableStreamCloseQueuedOrInFlight(stream)) return promiseRejectedWith(new TypeError('The stream is closing'));
    return WritableStreamDefaultWriterClose(this);
  }

  releaseLock(): void {
    const { stream } = this;
    if (stream === undefined) return;
    assert(stream.writer !== undefined);
    WritableStreamDefaultWriterRelease(this);
  }

  write(chunk: unknown): Promise<unknown> {
    if (this.stream === undefined) return promiseRejectedWith(new TypeError('The writer was released'));
    return WritableStreamDefaultWriterWrite(this, chunk);
  }
}

export class WritableStreamDefaultController extends PlatformObject {
  readonly interfaceName = 'WritableStreamDefaultController';
  abortAlgorithm: AbortAlgorithm | undefined;
  abortController!: AbortController;
  closeAlgorithm: CloseAlgorithm | undefined;
  queue!: ValueWithSize[];
  queueTotalSize!: number;
  started!: boolean;
  strategyHWM!: number;
  strategySizeAlgorithm: SizeAlgorithm | undefined;
  stream!: WritableStream;
  writeAlgorithm: WriteAlgorithm | undefined;

  get signal(): AbortSignal {
    return this.abortController.signal;
  }

  error(e: unknown): void {
    if (this.stream.state !== 'writable') return;
    WritableStreamDefaultControllerError(this, e);
  }

  AbortSteps(reason: unknown): Promise<unknown> {
    const result = this.abortAlgorithm!(reason);
    WritableStreamDefaultControllerClearAlgorithms(this);
    return result;
  }

  ErrorSteps(): void {
    ResetQueue(this);
  }
}
