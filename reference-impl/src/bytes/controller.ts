/** https://streams.spec.whatwg.org/#rbs-controller-abstract-ops: setting up, pulling, closing and erroring. */
import { assert, gap } from '../assert';
import { ResetQueue } from '../queue-with-sizes';
import { ReadableStream } from '../readable/classes';
import {
  ReadableStreamClose,
  ReadableStreamError,
  ReadableStreamGetNumReadIntoRequests,
  ReadableStreamGetNumReadRequests,
  ReadableStreamHasBYOBReader,
  ReadableStreamHasDefaultReader,
} from '../readable/stream';
import type { CancelAlgorithm, PullAlgorithm, StartAlgorithm, UnderlyingSource } from '../readable/types';
import { promiseResolvedWith, upon } from '../webidl/promises';
import { ReadableByteStreamController } from './classes';
import { ReadableByteStreamControllerInvalidateBYOBRequest } from './pull-into';
import { ReadableByteStreamControllerProcessReadRequestsUsingQueue } from './queue';

export function ReadableByteStreamControllerCallPullIfNeeded(controller: ReadableByteStreamController): void {
  if (!ReadableByteStreamControllerShouldCallPull(controller)) return;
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
        ReadableByteStreamControllerCallPullIfNeeded(controller);
      }
    },
    e => ReadableByteStreamControllerError(controller, e),
  );
}

export function ReadableByteStreamControllerClearAlgorithms(controller: ReadableByteStreamController): void {
  controller.pullAlgorithm = undefined;
  controller.cancelAlgorithm = undefined;
}

export function ReadableByteStreamControllerClearPendingPullIntos(controller: ReadableByteStreamController): void {
  ReadableByteStreamControllerInvalidateBYOBRequest(controller);
  controller.pendingPullIntos = [];
}

export function ReadableByteStreamControllerClose(controller: ReadableByteStreamController): void {
  const { stream } = controller;
  if (controller.closeRequested || stream.state !== 'readable') return;
  if (controller.queueTotalSize > 0) {
    controller.closeRequested = true;
    if (ReadableStreamHasDefaultReader(stream) && ReadableStreamGetNumReadRequests(stream) > 0) {
      // The Standard would leave this read waiting for good, in front of bytes that a released reader asked for.
      gap('bytes-queued-behind-read');
      ReadableByteStreamControllerProcessReadRequestsUsingQueue(controller);
    }
    return;
  }
  if (controller.pendingPullIntos.length > 0) {
    const firstPendingPullInto = controller.pendingPullIntos[0];
    if (firstPendingPullInto.bytesFilled % firstPendingPullInto.elementSize !== 0) {
      const e = new TypeError('The stream ends inside an element');
      ReadableByteStreamControllerError(controller, e);
      throw e;
    }
  }
  ReadableByteStreamControllerClearAlgorithms(controller);
  ReadableStreamClose(stream);
}

export function ReadableByteStreamControllerError(controller: ReadableByteStreamController, e: unknown): void {
  const { stream } = controller;
  if (stream.state !== 'readable') return;
  ReadableByteStreamControllerClearPendingPullIntos(controller);
  ResetQueue(controller);
  ReadableByteStreamControllerClearAlgorithms(controller);
  ReadableStreamError(stream, e);
}

export function ReadableByteStreamControllerGetDesiredSize(controller: ReadableByteStreamController): number | null {
  const { state } = controller.stream;
  if (state === 'errored') return null;
  if (state === 'closed') return 0;
  return controller.strategyHWM - controller.queueTotalSize;
}

export function ReadableByteStreamControllerHandleQueueDrain(controller: ReadableByteStreamController): void {
  assert(controller.stream.state === 'readable');
  if (controller.queueTotalSize === 0 && controller.closeRequested) {
    ReadableByteStreamControllerClearAlgorithms(controller);
    ReadableStreamClose(controller.stream);
  } else {
    ReadableByteStreamControllerCallPullIfNeeded(controller);
  }
}

export function ReadableByteStreamControllerShouldCallPull(controller: ReadableByteStreamController): boolean {
  const { stream } = controller;
  if (stream.state !== 'readable') return false;
  if (controller.closeRequested) return false;
  if (!controller.started) return false;
  if (ReadableStreamHasDefaultReader(stream) && ReadableStreamGetNumReadRequests(stream) > 0) return true;
  if (ReadableStreamHasBYOBReader(stream) && ReadableStreamGetNumReadIntoRequests(stream) > 0) return true;
  const desiredSize = ReadableByteStreamControllerGetDesiredSize(controller);
  assert(desiredSize !== null);
  return desiredSize > 0;
}

export function SetUpReadableByteStreamController(
  stream: ReadableStream,
  controller: ReadableByteStreamController,
  startAlgorithm: StartAlgorithm,
  pullAlgorithm: PullAlgorithm,
  cancelAlgorithm: CancelAlgorithm,
  highWaterMark: number,
  autoAllocateChunkSize: number | undefined,
): void {
  assert(stream.controller === undefined);
  if (autoAllocateChunkSize !== undefined) {
    assert(Number.isInteger(autoAllocateChunkSize));
    assert(autoAllocateChunkSize > 0);
  }
  controller.stream = stream;
  controller.pullAgain = false;
  controller.pulling = false;
  controller.currentBYOBRequest = null;
  ResetQueue(controller);
  controller.closeRequested = false;
  controller.started = false;
  controller.strategyHWM = highWaterMark;
  controller.pullAlgorithm = pullAlgorithm;
  controller.cancelAlgorithm = cancelAlgorithm;
  controller.autoAllocateChunkSize = autoAllocateChunkSize;
  controller.pendingPullIntos = [];
  (stream as ReadableStream).controller = controller;
  upon(
    promiseResolvedWith(startAlgorithm()),
    () => {
      controller.started = true;
      assert(!controller.pulling);
      assert(!controller.pullAgain);
      ReadableByteStreamControllerCallPullIfNeeded(controller);
    },
    r => ReadableByteStreamControllerError(controller, r),
  );
}

export function SetUpReadableByteStreamControllerFromUnderlyingSource(
  stream: ReadableStream,
  underlyingSource: object | null,
  { start, pull, cancel, autoAllocateChunkSize }: UnderlyingSource,
  highWaterMark: number,
): void {
  const controller = new ReadableByteStreamController();
  if (autoAllocateChunkSize === 0) throw new TypeError('autoAllocateChunkSize is 0');
  SetUpReadableByteStreamController(
    stream,
    controller,
    () => start?.(underlyingSource, controller),
    () => (pull ? pull(underlyingSource, controller) : promiseResolvedWith(undefined)),
    reason => (cancel ? cancel(underlyingSource, reason) : promiseResolvedWith(undefined)),
    highWaterMark,
    autoAllocateChunkSize,
  );
}
