/** https://streams.spec.whatwg.org/#ws-abstract-ops and #ws-abstract-ops-used-by-controllers */
import { assert } from '../assert';
import { IsNonNegativeNumber } from '../queue-with-sizes';
import type { SizeAlgorithm } from '../queuing-strategies';
import type { StartAlgorithm } from '../readable/types';
import { Capability, promiseRejectedWith, promiseResolvedWith, upon } from '../webidl/promises';
import {
  type AbortAlgorithm,
  type CloseAlgorithm,
  WritableStream,
  WritableStreamDefaultController,
  WritableStreamDefaultWriter,
  type WriteAlgorithm,
} from './classes';
import { SetUpWritableStreamDefaultController, WritableStreamDefaultControllerClose } from './default-controller';
import { SetUpWritableStreamDefaultWriter, WritableStreamDefaultWriterEnsureReadyPromiseRejected } from './writer';

export function AcquireWritableStreamDefaultWriter(stream: WritableStream): WritableStreamDefaultWriter {
  const writer = new WritableStreamDefaultWriter();
  SetUpWritableStreamDefaultWriter(writer, stream);
  return writer;
}

export function CreateWritableStream(
  startAlgorithm: StartAlgorithm,
  writeAlgorithm: WriteAlgorithm,
  closeAlgorithm: CloseAlgorithm,
  abortAlgorithm: AbortAlgorithm,
  highWaterMark: number,
  sizeAlgorithm: SizeAlgorithm,
): WritableStream {
  assert(IsNonNegativeNumber(highWaterMark));
  const stream = new WritableStream();
  InitializeWritableStream(stream);
  const controller = new WritableStreamDefaultController();
  SetUpWritableStreamDefaultController(
    stream,
    controller,
    startAlgorithm,
    writeAlgorithm,
    closeAlgorithm,
    abortAlgorithm,
    highWaterMark,
    sizeAlgorithm,
  );
  return stream;
}

/** The slots that the Standard sets to undefined here are so already. */
export function InitializeWritableStream(stream: WritableStream): void {
  stream.state = 'writable';
  stream.writeRequests = [];
  stream.backpressure = false;
}

export function IsWritableStreamLocked(stream: WritableStream): boolean {
  return stream.writer !== undefined;
}

export function WritableStreamAbort(stream: WritableStream, reason: unknown): Promise<unknown> {
  if (stream.state === 'closed' || stream.state === 'errored') return promiseResolvedWith(undefined);
  stream.controller.abortController.abort(reason);
  const state = stream.state as WritableStream['state'];
  if (state === 'closed' || state === 'errored') return promiseResolvedWith(undefined);
  if (stream.pendingAbortRequest !== undefined) return stream.pendingAbortRequest.promise.promise;
  assert(state === 'writable' || state === 'erroring');
  let wasAlreadyErroring = false;
  if (state === 'erroring') {
    wasAlreadyErroring = true;
    reason = undefined;
  }
  const promise = new Capability();
  stream.pendingAbortRequest = { promise, reason, wasAlreadyErroring };
  if (!wasAlreadyErroring) WritableStreamStartErroring(stream, reason);
  return promise.promise;
}

export function WritableStreamClose(stream: WritableStream): Promise<unknown> {
  const { state, writer } = stream;
  if (state === 'closed' || state === 'errored') return promiseRejectedWith(new TypeError(`The stream is ${state}`));
  assert(state === 'writable' || state === 'erroring');
  assert(!WritableStreamCloseQueuedOrInFlight(stream));
  const promise = new Capability();
  stream.closeRequest = promise;
  if (writer !== undefined && stream.backpressure && state === 'writable') writer.readyPromise.resolve(undefined);
  WritableStreamDefaultControllerClose(stream.controller);
  return promise.promise;
}

export function WritableStreamAddWriteRequest(stream: WritableStream): Promise<unknown> {
  assert(IsWritableStreamLocked(stream));
  assert(stream.state === 'writable');
  const promise = new Capability();
  stream.writeRequests.push(promise);
  return promise.promise;
}

export function WritableStreamCloseQueuedOrInFlight(stream: WritableStream): boolean {
  return stream.closeRequest !== undefined || stream.inFlightCloseRequest !== undefined;
}

export function WritableStreamDealWithRejection(stream: WritableStream, error: unknown): void {
  const { state } = stream;
  if (state === 'writable') {
    WritableStreamStartErroring(stream, error);
    return;
  }
  assert(state === 'erroring');
  WritableStreamFinishErroring(stream);
}

export function WritableStreamFinishErroring(stream: WritableStream): void {
  assert(stream.state === 'erroring');
  assert(!WritableStreamHasOperationMarkedInFlight(stream));
  stream.state = 'errored';
  stream.writer?.onStreamErrored?.();
  stream.controller.ErrorSteps();
  const { storedError } = stream;
  for (const writeRequest of stream.writeRequests) writeRequest.reject(storedError);
  stream.writeRequests = [];
  if (stream.pendingAbortRequest === undefined) {
    WritableStreamRejectCloseAndClosedPromiseIfNeeded(stream);
    return;
  }
  const abortRequest = stream.pendingAbortRequest;
  stream.pendingAbortRequest = undefined;
  if (abortRequest.wasAlreadyErroring) {
    abortRequest.promise.reject(storedError);
    WritableStreamRejectCloseAndClosedPromiseIfNeeded(stream);
    return;
  }
  upon(
    stream.controller.AbortSteps(abortRequest.reason),
    () => {
      abortRequest.promise.resolve(undefined);
      WritableStreamRejectCloseAndClosedPromiseIfNeeded(stream);
    },
    reason => {
      abortRequest.promise.reject(reason);
      WritableStreamRejectCloseAndClosedPromiseIfNeeded(stream);
    },
  );
}

export function WritableStreamFinishInFlightClose(stream: WritableStream): void {
  assert(stream.inFlightCloseRequest !== undefined);
  stream.inFlightCloseRequest.resolve(undefined);
  stream.inFlightCloseRequest = undefined;
  const { state } = stream;
  assert(state === 'writable' || state === 'erroring');
  if (state === 'erroring') {
    stream.storedError = undefined;
    if (stream.pendingAbortRequest !== undefined) {
      stream.pendingAbortRequest.promise.resolve(undefined);
      stream.pendingAbortRequest = undefined;
    }
  }
  stream.state = 'closed';
  stream.writer?.closedPromise.resolve(undefined);
  assert(stream.pendingAbortRequest === undefined);
  assert(stream.storedError === undefined);
}

export function WritableStreamFinishInFlightCloseWithError(stream: WritableStream, error: unknown): void {
  assert(stream.inFlightCloseRequest !== undefined);
  stream.inFlightCloseRequest.reject(error);
  stream.inFlightCloseRequest = undefined;
  assert(stream.state === 'writable' || stream.state === 'erroring');
  if (stream.pendingAbortRequest !== undefined) {
    stream.pendingAbortRequest.promise.reject(error);
    stream.pendingAbortRequest = undefined;
  }
  WritableStreamDealWithRejection(stream, error);
}

export function WritableStreamFinishInFlightWrite(stream: WritableStream): void {
  assert(stream.inFlightWriteRequest !== undefined);
  stream.inFlightWriteRequest.resolve(undefined);
  stream.inFlightWriteRequest = undefined;
}

export function WritableStreamFinishInFlightWriteWithError(stream: WritableStream, error: unknown): void {
  assert(stream.inFlightWriteRequest !== undefined);
  stream.inFlightWriteRequest.reject(error);
  stream.inFlightWriteRequest = undefined;
  assert(stream.state === 'writable' || stream.state === 'erroring');
  WritableStreamDealWithRejection(stream, error);
}

export function WritableStreamHasOperationMarkedInFlight(stream: WritableStream): boolean {
  return stream.inFlightWriteRequest !== undefined || stream.inFlightCloseRequest !== undefined;
}

export function WritableStreamMarkCloseRequestInFlight(stream: WritableStream): void {
  assert(stream.inFlightCloseRequest === undefined);
  assert(stream.closeRequest !== undefined);
  stream.inFlightCloseRequest = stream.closeRequest;
  stream.closeRequest = undefined;
}

export function WritableStreamMarkFirstWriteRequestInFlight(stream: WritableStream): void {
  assert(stream.inFlightWriteRequest === undefined);
  assert(stream.writeRequests.length > 0);
  stream.inFlightWriteRequest = stream.writeRequests.shift();
}

export function WritableStreamRejectCloseAndClosedPromiseIfNeeded(stream: WritableStream): void {
  assert(stream.state === 'errored');
  if (stream.closeRequest !== undefined) {
    assert(stream.inFlightCloseRequest === undefined);
    stream.closeRequest.reject(stream.storedError);
    stream.closeRequest = undefined;
  }
  stream.writer?.closedPromise.reject(stream.storedError).markAsHandled();
}

export function WritableStreamStartErroring(stream: WritableStream, reason: unknown): void {
  assert(stream.storedError === undefined);
  assert(stream.state === 'writable');
  const { controller, writer } = stream;
  assert(controller !== undefined);
  stream.state = 'erroring';
  stream.storedError = reason;
  if (writer !== undefined) WritableStreamDefaultWriterEnsureReadyPromiseRejected(writer, reason);
  if (!WritableStreamHasOperationMarkedInFlight(stream) && controller.started) WritableStreamFinishErroring(stream);
}

export function WritableStreamUpdateBackpressure(stream: WritableStream, backpressure: boolean): void {
  assert(stream.state === 'writable');
  assert(!WritableStreamCloseQueuedOrInFlight(stream));
  const { writer } = stream;
  if (writer !== undefined && backpressure !== stream.backpressure) {
    if (backpressure) writer.readyPromise = new Capability();
    else writer.readyPromise.resolve(undefined);
  }
  stream.backpressure = backpressure;
}
