/** https://streams.spec.whatwg.org/#ws-writer-abstract-ops */
import { assert } from '../assert';
import { Capability, promiseRejectedWith, promiseResolvedWith } from '../webidl/promises';
import { WritableStream, WritableStreamDefaultWriter } from './classes';
import {
  WritableStreamDefaultControllerGetChunkSize,
  WritableStreamDefaultControllerGetDesiredSize,
  WritableStreamDefaultControllerWrite,
} from './default-controller';
import {
  IsWritableStreamLocked,
  WritableStreamAbort,
  WritableStreamAddWriteRequest,
  WritableStreamClose,
  WritableStreamCloseQueuedOrInFlight,
} from './stream';

export function SetUpWritableStreamDefaultWriter(writer: WritableStreamDefaultWriter, stream: WritableStream): void {
  if (IsWritableStreamLocked(stream)) throw new TypeError('The stream is locked');
  writer.stream = stream;
  stream.writer = writer;
  const { state, storedError } = stream;
  if (state === 'writable') {
    if (!WritableStreamCloseQueuedOrInFlight(stream) && stream.backpressure) writer.readyPromise = new Capability();
    else writer.readyPromise = new Capability().resolve(undefined);
    writer.closedPromise = new Capability();
  } else if (state === 'erroring') {
    writer.readyPromise = new Capability().reject(storedError).markAsHandled();
    writer.closedPromise = new Capability();
  } else if (state === 'closed') {
    writer.readyPromise = new Capability().resolve(undefined);
    writer.closedPromise = new Capability().resolve(undefined);
  } else {
    assert(state === 'errored');
    writer.readyPromise = new Capability().reject(storedError).markAsHandled();
    writer.closedPromise = new Capability().reject(storedError).markAsHandled();
  }
}

export function WritableStreamDefaultWriterAbort(
  writer: WritableStreamDefaultWriter,
  reason: unknown,
): Promise<unknown> {
  const { stream } = writer;
  assert(stream !== undefined);
  return WritableStreamAbort(stream, reason);
}

export function WritableStreamDefaultWriterClose(writer: WritableStreamDefaultWriter): Promise<unknown> {
  const { stream } = writer;
  assert(stream !== undefined);
  return WritableStreamClose(stream);
}

export function WritableStreamDefaultWriterCloseWithErrorPropagation(
  writer: WritableStreamDefaultWriter,
): Promise<unknown> {
  const { stream } = writer;
  assert(stream !== undefined);
  const { state } = stream;
  if (WritableStreamCloseQueuedOrInFlight(stream) || state === 'closed') return promiseResolvedWith(undefined);
  if (state === 'errored') return promiseRejectedWith(stream.storedError);
  assert(state === 'writable' || state === 'erroring');
  return WritableStreamDefaultWriterClose(writer);
}

export function WritableStreamDefaultWriterEnsureClosedPromiseRejected(
  writer: WritableStreamDefaultWriter,
  error: unknown,
): void {
  if (writer.closedPromise.pending) writer.closedPromise.reject(error);
  else writer.closedPromise = new Capability().reject(error);
  writer.closedPromise.markAsHandled();
}

export function WritableStreamDefaultWriterEnsureReadyPromiseRejected(
  writer: WritableStreamDefaultWriter,
  error: unknown,
): void {
  if (writer.readyPromise.pending) writer.readyPromise.reject(error);
  else writer.readyPromise = new Capability().reject(error);
  writer.readyPromise.markAsHandled();
}

export function WritableStreamDefaultWriterGetDesiredSize(writer: WritableStreamDefaultWriter): number | null {
  const { state, controller } = writer.stream!;
  if (state === 'errored' || state === 'erroring') return null;
  if (state === 'closed') return 0;
  return WritableStreamDefaultControllerGetDesiredSize(controller);
}

export function WritableStreamDefaultWriterRelease(writer: WritableStreamDefaultWriter): void {
  const { stream } = writer;
  assert(stream !== undefined);
  assert(stream.writer === writer);
  const releasedError = new TypeError('The writer was released');
  WritableStreamDefaultWriterEnsureReadyPromiseRejected(writer, releasedError);
  WritableStreamDefaultWriterEnsureClosedPromiseRejected(writer, releasedError);
  stream.writer = undefined;
  writer.stream = undefined;
}

export function WritableStreamDefaultWriterWrite(
  writer: WritableStreamDefaultWriter,
  chunk: unknown,
): Promise<unknown> {
  const { stream } = writer;
  assert(stream !== undefined);
  const { controller } = stream;
  const chunkSize = WritableStreamDefaultControllerGetChunkSize(controller, chunk);
  if (stream !== writer.stream) return promiseRejectedWith(new TypeError('The writer was released'));
  const { state } = stream;
  if (state === 'errored') return promiseRejectedWith(stream.storedError);
  if (WritableStreamCloseQueuedOrInFlight(stream) || state === 'closed') {
    return promiseRejectedWith(new TypeError('The stream is closing or closed'));
  }
  if (state === 'erroring') return promiseRejectedWith(stream.storedError);
  assert(state === 'writable');
  const promise = WritableStreamAddWriteRequest(stream);
  WritableStreamDefaultControllerWrite(controller, chunk, chunkSize);
  return promise;
}
