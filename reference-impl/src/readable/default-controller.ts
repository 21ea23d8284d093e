/** https://streams.spec.whatwg.org/#rs-default-controller-abstract-ops */
import { assert } from '../assert';
import { EnqueueValueWithSize, ResetQueue } from '../queue-with-sizes';
import type { SizeAlgorithm } from '../queuing-strategies';
import { promiseResolvedWith, upon } from '../webidl/promises';
import { ReadableStream, ReadableStreamDefaultController } from './classes';
import {
  IsReadableStreamLocked,
  ReadableStreamClose,
  ReadableStreamError,
  ReadableStreamFulfillReadRequest,
  ReadableStreamGetNumReadRequests,
} from './stream';
import type { CancelAlgorithm, PullAlgorithm, StartAlgorithm, UnderlyingSource } from './types';

export function ReadableStreamDefaultControllerCallPullIfNeeded(controller: ReadableStreamDefaultController): void {
  if (!ReadableStreamDefaultControllerShouldCallPull(controller)) return;
  if (controller.pulling) {
    controller.pullAgain = true;
    return;
  }
  assert(!controller.pullAgain);
  controller.pulling = true;
  upon(
    controller.pullAlgorithm!(),
    () => {
      controller.pulling = false;
      if (controller.pullAgain) {
        controller.pullAgain = false;
        ReadableStreamDefaultControllerCallPullIfNeeded(controller);
      }
    },
    e => ReadableStreamDefaultControllerError(controller, e),
  );
}

export function ReadableStreamDefaultControllerShouldCallPull(controller: ReadableStreamDefaultController): boolean {
  const { stream } = controller;
  if (!ReadableStreamDefaultControllerCanCloseOrEnqueue(controller)) return false;
  if (!controller.started) return false;
  if (IsReadableStreamLocked(stream) && ReadableStreamGetNumReadRequests(stream) > 0) return true;
  const desiredSize = ReadableStreamDefaultControllerGetDesiredSize(controller);
  assert(desiredSize !== null);
  return desiredSize > 0;
}

export function ReadableStreamDefaultControllerClearAlgorithms(controller: ReadableStreamDefaultController): void {
  controller.pullAlgorithm = undefined;
  controller.cancelAlgorithm = undefined;
  controller.strategySizeAlgorithm = undefined;
}

export function ReadableStreamDefaultControllerClose(controller: ReadableStreamDefaultController): void {
  if (!ReadableStreamDefaultControllerCanCloseOrEnqueue(controller)) return;
  controller.closeRequested = true;
  if (controller.queue.length === 0) {
    ReadableStreamDefaultControllerClearAlgorithms(controller);
    ReadableStreamClose(controller.stream);
  }
}

export function ReadableStreamDefaultControllerEnqueue(
  controller: ReadableStreamDefaultController,
  chunk: unknown,
): void {
  if (!ReadableStreamDefaultControllerCanCloseOrEnqueue(controller)) return;
  const { stream } = controller;
  if (IsReadableStreamLocked(stream) && ReadableStreamGetNumReadRequests(stream) > 0) {
    ReadableStreamFulfillReadRequest(stream, chunk, false);
  } else {
    try {
      const chunkSize = controller.strategySizeAlgorithm!(chunk);
      EnqueueValueWithSize(controller, chunk, chunkSize);
    } catch (error) {
      ReadableStreamDefaultControllerError(controller, error);
      throw error;
    }
  }
  ReadableStreamDefaultControllerCallPullIfNeeded(controller);
}

export function ReadableStreamDefaultControllerError(controller: ReadableStreamDefaultController, e: unknown): void {
  const { stream } = controller;
  if (stream.state !== 'readable') return;
  ResetQueue(controller);
  ReadableStreamDefaultControllerClearAlgorithms(controller);
  ReadableStreamError(stream, e);
}

export function ReadableStreamDefaultControllerGetDesiredSize(
  controller: ReadableStreamDefaultController,
): number | null {
  const { state } = controller.stream;
  if (state === 'errored') return null;
  if (state === 'closed') return 0;
  return controller.strategyHWM - controller.queueTotalSize;
}

export function ReadableStreamDefaultControllerHasBackpressure(controller: ReadableStreamDefaultController): boolean {
  return !ReadableStreamDefaultControllerShouldCallPull(controller);
}

export function ReadableStreamDefaultControllerCanCloseOrEnqueue(controller: ReadableStreamDefaultController): boolean {
  return !controller.closeRequested && controller.stream.state === 'readable';
}

export function SetUpReadableStreamDefaultController(
  stream: ReadableStream,
  controller: ReadableStreamDefaultController,
  startAlgorithm: StartAlgorithm,
  pullAlgorithm: PullAlgorithm,
  cancelAlgorithm: CancelAlgorithm,
  highWaterMark: number,
  sizeAlgorithm: SizeAlgorithm,
): void {
  assert(stream.controller === undefined);
  controller.stream = stream;
  ResetQueue(controller);
  controller.started = false;
  controller.closeRequested = false;
  controller.pullAgain = false;
  controller.pulling = false;
  controller.strategySizeAlgorithm = sizeAlgorithm;
  controller.strategyHWM = highWaterMark;
  controller.pullAlgorithm = pullAlgorithm;
  controller.cancelAlgorithm = cancelAlgorithm;
  (stream as ReadableStream).controller = controller;
  upon(
    promiseResolvedWith(startAlgorithm()),
    () => {
      controller.started = true;
      assert(!controller.pulling);
      assert(!controller.pullAgain);
      ReadableStreamDefaultControllerCallPullIfNeeded(controller);
    },
    r => ReadableStreamDefaultControllerError(controller, r),
  );
}

export function SetUpReadableStreamDefaultControllerFromUnderlyingSource(
  stream: ReadableStream,
  underlyingSource: object | null,
  { start, pull, cancel }: UnderlyingSource,
  highWaterMark: number,
  sizeAlgorithm: SizeAlgorithm,
): void {
  const controller = new ReadableStreamDefaultController();
  SetUpReadableStreamDefaultController(
    stream,
    controller,
    () => start?.(underlyingSource, controller),
    () => (pull ? pull(underlyingSource, controller) : promiseResolvedWith(undefined)),
    reason => (cancel ? cancel(underlyingSource, reason) : promiseResolvedWith(undefined)),
    highWaterMark,
    sizeAlgorithm,
  );
}
