/** https://streams.spec.whatwg.org/#rs-abstract-ops and #rs-abstract-ops-used-by-controllers */
import { assert } from '../assert';
import { ReadableByteStreamController } from '../bytes/classes';
import { SetUpReadableByteStreamController } from '../bytes/controller';
import { IsNonNegativeNumber } from '../queue-with-sizes';
import type { SizeAlgorithm } from '../queuing-strategies';
import {
  type AsyncSequence,
  END_OF_ITERATION,
  closeAsyncIterator,
  getNextValue,
  openAsyncSequence,
} from '../webidl/async-sequence';
import { promiseRejectedWith, promiseResolvedWith, react } from '../webidl/promises';
import {
  ReadableStream,
  ReadableStreamBYOBReader,
  ReadableStreamDefaultController,
  ReadableStreamDefaultReader,
} from './classes';
import {
  ReadableStreamDefaultControllerClose,
  ReadableStreamDefaultControllerEnqueue,
  ReadableStreamDefaultControllerError,
  SetUpReadableStreamDefaultController,
} from './default-controller';
import {
  ReadableStreamBYOBReaderErrorReadIntoRequests,
  ReadableStreamDefaultReaderErrorReadRequests,
  SetUpReadableStreamBYOBReader,
  SetUpReadableStreamDefaultReader,
} from './readers';
import type { CancelAlgorithm, PullAlgorithm, ReadIntoRequest, ReadRequest, StartAlgorithm } from './types';

export function AcquireReadableStreamBYOBReader(stream: ReadableStream): ReadableStreamBYOBReader {
  const reader = new ReadableStreamBYOBReader();
  SetUpReadableStreamBYOBReader(reader, stream);
  return reader;
}

export function AcquireReadableStreamDefaultReader(stream: ReadableStream): ReadableStreamDefaultReader {
  const reader = new ReadableStreamDefaultReader();
  SetUpReadableStreamDefaultReader(reader, stream);
  return reader;
}

export function CreateReadableStream(
  startAlgorithm: StartAlgorithm,
  pullAlgorithm: PullAlgorithm,
  cancelAlgorithm: CancelAlgorithm,
  highWaterMark = 1,
  sizeAlgorithm: SizeAlgorithm = () => 1,
): ReadableStream {
  assert(IsNonNegativeNumber(highWaterMark));
  const stream = new ReadableStream();
  InitializeReadableStream(stream);
  const controller = new ReadableStreamDefaultController();
  SetUpReadableStreamDefaultController(
    stream,
    controller,
    startAlgorithm,
    pullAlgorithm,
    cancelAlgorithm,
    highWaterMark,
    sizeAlgorithm,
  );
  return stream;
}

export function CreateReadableByteStream(
  startAlgorithm: StartAlgorithm,
  pullAlgorithm: PullAlgorithm,
  cancelAlgorithm: CancelAlgorithm,
): ReadableStream {
  const stream = new ReadableStream();
  InitializeReadableStream(stream);
  const controller = new ReadableByteStreamController();
  SetUpReadableByteStreamController(stream, controller, startAlgorithm, pullAlgorithm, cancelAlgorithm, 0, undefined);
  return stream;
}

/** The Standard writes stream.[[controller]] where it knows which kind that is. */
export function defaultControllerOf(stream: ReadableStream): ReadableStreamDefaultController {
  assert(stream.controller instanceof ReadableStreamDefaultController);
  return stream.controller;
}

export function byteControllerOf(stream: ReadableStream): ReadableByteStreamController {
  assert(stream.controller instanceof ReadableByteStreamController);
  return stream.controller;
}

export function InitializeReadableStream(stream: ReadableStream): void {
  stream.state = 'readable';
  stream.reader = undefined;
  stream.storedError = undefined;
  stream.disturbed = false;
}

export function IsReadableStreamLocked(stream: ReadableStream): boolean {
  return stream.reader !== undefined;
}

export function ReadableStreamFromIterable(asyncIterable: AsyncSequence): ReadableStream {
  const iterator = openAsyncSequence(asyncIterable);
  const pullAlgorithm: PullAlgorithm = () =>
    react(
      getNextValue(iterator),
      v => {
        if (v === END_OF_ITERATION) ReadableStreamDefaultControllerClose(defaultControllerOf(stream));
        else ReadableStreamDefaultControllerEnqueue(defaultControllerOf(stream), v);
      },
      r => ReadableStreamDefaultControllerError(defaultControllerOf(stream), r),
    );
  const cancelAlgorithm: CancelAlgorithm = reason => closeAsyncIterator(iterator, reason);
  const stream = CreateReadableStream(() => undefined, pullAlgorithm, cancelAlgorithm, 0);
  return stream;
}

export function ReadableStreamAddReadIntoRequest(stream: ReadableStream, readRequest: ReadIntoRequest): void {
  assert(stream.reader instanceof ReadableStreamBYOBReader);
  assert(stream.state === 'readable' || stream.state === 'closed');
  stream.reader.readIntoRequests.push(readRequest);
}

export function ReadableStreamAddReadRequest(stream: ReadableStream, readRequest: ReadRequest): void {
  assert(stream.reader instanceof ReadableStreamDefaultReader);
  assert(stream.state === 'readable');
  stream.reader.readRequests.push(readRequest);
}

export function ReadableStreamCancel(stream: ReadableStream, reason: unknown): Promise<unknown> {
  stream.disturbed = true;
  if (stream.state === 'closed') return promiseResolvedWith(undefined);
  if (stream.state === 'errored') return promiseRejectedWith(stream.storedError);
  ReadableStreamClose(stream);
  const { reader } = stream;
  if (reader instanceof ReadableStreamBYOBReader) {
    const { readIntoRequests } = reader;
    reader.readIntoRequests = [];
    for (const readIntoRequest of readIntoRequests) readIntoRequest.closeSteps(undefined);
  }
  const sourceCancelPromise = stream.controller.CancelSteps(reason);
  return react(sourceCancelPromise, () => undefined);
}

export function ReadableStreamClose(stream: ReadableStream): void {
  assert(stream.state === 'readable');
  stream.state = 'closed';
  const { reader } = stream;
  if (reader === undefined) return;
  reader.closedPromise.resolve(undefined);
  reader.onStreamEnded?.();
  if (reader instanceof ReadableStreamDefaultReader) {
    const { readRequests } = reader;
    reader.readRequests = [];
    for (const readRequest of readRequests) readRequest.closeSteps();
  }
}

export function ReadableStreamError(stream: ReadableStream, e: unknown): void {
  assert(stream.state === 'readable');
  stream.state = 'errored';
  stream.storedError = e;
  const { reader } = stream;
  if (reader === undefined) return;
  reader.closedPromise.reject(e).markAsHandled();
  reader.onStreamEnded?.();
  if (reader instanceof ReadableStreamDefaultReader) {
    ReadableStreamDefaultReaderErrorReadRequests(reader, e);
  } else {
    assert(reader instanceof ReadableStreamBYOBReader);
    ReadableStreamBYOBReaderErrorReadIntoRequests(reader, e);
  }
}

export function ReadableStreamFulfillReadIntoRequest(
  stream: ReadableStream,
  chunk: ArrayBufferView,
  done: boolean,
): void {
  assert(ReadableStreamHasBYOBReader(stream));
  const reader = stream.reader as ReadableStreamBYOBReader;
  assert(reader.readIntoRequests.length > 0);
  const readIntoRequest = reader.readIntoRequests.shift()!;
  if (done) readIntoRequest.closeSteps(chunk);
  else readIntoRequest.chunkSteps(chunk);
}

export function ReadableStreamFulfillReadRequest(stream: ReadableStream, chunk: unknown, done: boolean): void {
  assert(ReadableStreamHasDefaultReader(stream));
  const reader = stream.reader as ReadableStreamDefaultReader;
  assert(reader.readRequests.length > 0);
  const readRequest = reader.readRequests.shift()!;
  if (done) readRequest.closeSteps();
  else readRequest.chunkSteps(chunk);
}

export function ReadableStreamGetNumReadIntoRequests(stream: ReadableStream): number {
  assert(ReadableStreamHasBYOBReader(stream));
  return (stream.reader as ReadableStreamBYOBReader).readIntoRequests.length;
}

export function ReadableStreamGetNumReadRequests(stream: ReadableStream): number {
  assert(ReadableStreamHasDefaultReader(stream));
  return (stream.reader as ReadableStreamDefaultReader).readRequests.length;
}

export function ReadableStreamHasBYOBReader(stream: ReadableStream): boolean {
  return stream.reader instanceof ReadableStreamBYOBReader;
}

export function ReadableStreamHasDefaultReader(stream: ReadableStream): boolean {
  return stream.reader instanceof ReadableStreamDefaultReader;
}
