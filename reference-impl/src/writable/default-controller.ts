/** https://streams.spec.whatwg.org/#ws-default-controller-abstract-ops */
import { assert, droppedAssert } from '../assert';
import { DequeueValue, EnqueueValueWithSize, PeekQueueValue, ResetQueue } from '../queue-with-sizes';
import type { SizeAlgorithm } from '../queuing-strategies';
import type { StartAlgorithm } from '../readable/types';
import { promiseResolvedWith, upon } from '../webidl/promises';
import {
  type AbortAlgorithm,
  type CloseAlgorithm,
  type UnderlyingSink,
  WritableStream,
  WritableStreamDefaultController,
  type WriteAlgorithm,
} from './classes';
import {
  WritableStreamCloseQueuedOrInFlight,
  WritableStreamDealWithRejection,
  WritableStreamFinishErroring,
  WritableStreamFinishInFlightClose,
  WritableStreamFinishInFlightCloseWithError,
  WritableStreamFinishInFlightWrite,
  WritableStreamFinishInFlightWriteWithError,
  WritableStreamMarkCloseRequestInFlight,
  WritableStreamMarkFirstWriteRequestInFlight,
  WritableStreamStartErroring,
  WritableStreamUpdateBackpressure,
} from './stream';

const CLOSE_SENTINEL = Symbol('close sentinel');

export function SetUpWritableStreamDefaultController(
  stream: WritableStream,
  controller: WritableStreamDefaultController,
  startAlgorithm: StartAlgorithm,
  writeAlgorithm: WriteAlgorithm,
  closeAlgorithm: CloseAlgorithm,
  abortAlgorithm: AbortAlgorithm,
  highWaterMark: number,
  sizeAlgorithm: SizeAlgorithm,
): void {
  assert(stream.controller === undefined);
  controller.stream = stream;
  stream.controller = controller;
  ResetQueue(controller);
  controller.abortController = new AbortController();
  controller.started = false;
  controller.strategySizeAlgorithm = sizeAlgorithm;
  controller.strategyHWM = highWaterMark;
  controller.writeAlgorithm = writeAlgorithm;
  controller.closeAlgorithm = closeAlgorithm;
  controller.abortAlgorithm = abortAlgorithm;
  WritableStreamUpdateBackpressure(stream, WritableStreamDefaultControllerGetBackpressure(controller));
  upon(
    promiseResolvedWith(startAlgorithm()),
    () => {
      assert(stream.state === 'writable' || stream.state === 'erroring');
      controller.started = true;
      WritableStreamDefaultControllerAdvanceQueueIfNeeded(controller);
    },
    r => {
      assert(stream.state === 'writable' || stream.state === 'erroring');
      controller.started = true;
      WritableStreamDealWithRejection(stream, r);
    },
  );
}

export function SetUpWritableStreamDefaultControllerFromUnderlyingSink(
  stream: WritableStream,
  underlyingSink: object | null,
  { start, write, close, abort }: UnderlyingSink,
  highWaterMark: number,
  sizeAlgorithm: SizeAlgorithm,
): void {
  const controller = new WritableStreamDefaultController();
  SetUpWritableStreamDefaultController(
    stream,
    controller,
    () => start?.(underlyingSink, controller),
    chunk => (write ? write(underlyingSink, chunk, controller) : promiseResolvedWith(undefined)),
    () => (close ? close(underlyingSink) : promiseResolvedWith(undefined)),
    reason => (abort ? abort(underlyingSink, reason) : promiseResolvedWith(undefined)),
    highWaterMark,
    sizeAlgorithm,
  );
}

export function WritableStreamDefaultControllerAdvanceQueueIfNeeded(controller: WritableStreamDefaultController): void {
  const { stream } = controller;
  if (!controller.started) return;
  if (stream.inFlightWriteRequest !== undefined) return;
  const { state } = stream;
  assert(state !== 'closed' && state !== 'errored');
  if (state === 'erroring') {
    WritableStreamFinishErroring(stream);
    return;
  }
  if (controller.queue.length === 0) return;
  const value = PeekQueueValue(controller);
  if (value === CLOSE_SENTINEL) WritableStreamDefaultControllerProcessClose(controller);
  else WritableStreamDefaultControllerProcessWrite(controller, value);
}

export function WritableStreamDefaultControllerClearAlgorithms(controller: WritableStreamDefaultController): void {
  controller.writeAlgorithm = undefined;
  controller.closeAlgorithm = undefined;
  controller.abortAlgorithm = undefined;
  controller.strategySizeAlgorithm = undefined;
}

export function WritableStreamDefaultControllerClose(controller: WritableStreamDefaultController): void {
  EnqueueValueWithSize(controller, CLOSE_SENTINEL, 0);
  WritableStreamDefaultControllerAdvanceQueueIfNeeded(controller);
}

export function WritableStreamDefaultControllerError(
  controller: WritableStreamDefaultController,
  error: unknown,
): void {
  const { stream } = controller;
  assert(stream.state === 'writable');
  WritableStreamDefaultControllerClearAlgorithms(controller);
  WritableStreamStartErroring(stream, error);
}

export function WritableStreamDefaultControllerErrorIfNeeded(
  controller: WritableStreamDefaultController,
  error: unknown,
): void {
  if (controller.stream.state === 'writable') WritableStreamDefaultControllerError(controller, error);
}

export function WritableStreamDefaultControllerGetBackpressure(controller: WritableStreamDefaultController): boolean {
  return WritableStreamDefaultControllerGetDesiredSize(controller) <= 0;
}

export function WritableStreamDefaultControllerGetChunkSize(
  controller: WritableStreamDefaultController,
  chunk: unknown,
): number {
  if (controller.strategySizeAlgorithm === undefined) {
    // The algorithms are also cleared while the sink's close() is in flight, when the state is still "writable".
    droppedAssert(controller.stream.state !== 'writable', 'write-while-closing');
    return 1;
  }
  try {
    return controller.strategySizeAlgorithm(chunk);
  } catch (error) {
    WritableStreamDefaultControllerErrorIfNeeded(controller, error);
    return 1;
  }
}

export function WritableStreamDefaultControllerGetDesiredSize(controller: WritableStreamDefaultController): number {
  return controller.strategyHWM - controller.queueTotalSize;
}

export function WritableStreamDefaultControllerProcessClose(controller: WritableStreamDefaultController): void {
  const { stream } = controller;
  WritableStreamMarkCloseRequestInFlight(stream);
  DequeueValue(controller);
  assert(controller.queue.length === 0);
  const sinkClosePromise = controller.closeAlgorithm!();
  WritableStreamDefaultControllerClearAlgorithms(controller);
  upon(
    sinkClosePromise,
    () => WritableStreamFinishInFlightClose(stream),
    reason => WritableStreamFinishInFlightCloseWithError(stream, reason),
  );
}

export function WritableStreamDefaultControllerProcessWrite(
  controller: WritableStreamDefaultController,
  chunk: unknown,
): void {
  const { stream } = controller;
  WritableStreamMarkFirstWriteRequestInFlight(stream);
  upon(
    controller.writeAlgorithm!(chunk),
    () => {
      WritableStreamFinishInFlightWrite(stream);
      const { state } = stream;
      assert(state === 'writable' || state === 'erroring');
      DequeueValue(controller);
      if (!WritableStreamCloseQueuedOrInFlight(stream) && state === 'writable') {
        WritableStreamUpdateBackpressure(stream, WritableStreamDefaultControllerGetBackpressure(controller));
      }
      WritableStreamDefaultControllerAdvanceQueueIfNeeded(controller);
    },
    reason => {
      if (stream.state === 'writable') WritableStreamDefaultControllerClearAlgorithms(controller);
      WritableStreamFinishInFlightWriteWithError(stream, reason);
    },
  );
}

export function WritableStreamDefaultControllerWrite(
  controller: WritableStreamDefaultController,
  chunk: unknown,
  chunkSize: number,
): void {
  try {
    EnqueueValueWithSize(controller, chunk, chunkSize);
  } catch (error) {
    WritableStreamDefaultControllerErrorIfNeeded(controller, error);
    return;
  }
  const { stream } = controller;
  if (!WritableStreamCloseQueuedOrInFlight(stream) && stream.state === 'writable') {
    WritableStreamUpdateBackpressure(stream, WritableStreamDefaultControllerGetBackpressure(controller));
  }
  WritableStreamDefaultControllerAdvanceQueueIfNeeded(controller);
}
