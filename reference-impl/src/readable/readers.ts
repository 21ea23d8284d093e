/** https://streams.spec.whatwg.org/#rs-reader-abstract-ops */
import { assert } from '../assert';
import { ReadableByteStreamController } from '../bytes/classes';
import { ReadableByteStreamControllerPullInto } from '../bytes/pull-into';
import { Capability } from '../webidl/promises';
import {
  ReadableStream,
  ReadableStreamBYOBReader,
  ReadableStreamDefaultReader,
  type ReadableStreamReader,
} from './classes';
import { IsReadableStreamLocked, ReadableStreamCancel, byteControllerOf } from './stream';
import type { ReadIntoRequest, ReadRequest } from './types';

export function ReadableStreamReaderGenericCancel(reader: ReadableStreamReader, reason: unknown): Promise<unknown> {
  const { stream } = reader;
  assert(stream !== undefined);
  return ReadableStreamCancel(stream, reason);
}

export function ReadableStreamReaderGenericInitialize(reader: ReadableStreamReader, stream: ReadableStream): void {
  reader.stream = stream;
  stream.reader = reader;
  if (stream.state === 'readable') {
    reader.closedPromise = new Capability();
  } else if (stream.state === 'closed') {
    reader.closedPromise = new Capability().resolve(undefined);
  } else {
    assert(stream.state === 'errored');
    reader.closedPromise = new Capability().reject(stream.storedError).markAsHandled();
  }
}

export function ReadableStreamReaderGenericRelease(reader: ReadableStreamReader): void {
  const { stream } = reader;
  assert(stream !== undefined);
  assert(stream.reader === reader);
  if (stream.state === 'readable') reader.closedPromise.reject(new TypeError('The reader was released'));
  else reader.closedPromise = new Capability().reject(new TypeError('The reader was released'));
  reader.closedPromise.markAsHandled();
  stream.controller.ReleaseSteps();
  stream.reader = undefined;
  reader.stream = undefined;
}

export function ReadableStreamBYOBReaderErrorReadIntoRequests(reader: ReadableStreamBYOBReader, e: unknown): void {
  const { readIntoRequests } = reader;
  reader.readIntoRequests = [];
  for (const readIntoRequest of readIntoRequests) readIntoRequest.errorSteps(e);
}

export function ReadableStreamBYOBReaderRead(
  reader: ReadableStreamBYOBReader,
  view: ArrayBufferView,
  min: number,
  readIntoRequest: ReadIntoRequest,
): void {
  const { stream } = reader;
  assert(stream !== undefined);
  stream.disturbed = true;
  if (stream.state === 'errored') readIntoRequest.errorSteps(stream.storedError);
  else ReadableByteStreamControllerPullInto(byteControllerOf(stream), view, min, readIntoRequest);
}

export function ReadableStreamBYOBReaderRelease(reader: ReadableStreamBYOBReader): void {
  ReadableStreamReaderGenericRelease(reader);
  ReadableStreamBYOBReaderErrorReadIntoRequests(reader, new TypeError('The reader was released'));
}

export function ReadableStreamDefaultReaderErrorReadRequests(reader: ReadableStreamDefaultReader, e: unknown): void {
  const { readRequests } = reader;
  reader.readRequests = [];
  for (const readRequest of readRequests) readRequest.errorSteps(e);
}

export function ReadableStreamDefaultReaderRead(reader: ReadableStreamDefaultReader, readRequest: ReadRequest): void {
  const { stream } = reader;
  assert(stream !== undefined);
  stream.disturbed = true;
  if (stream.state === 'closed') {
    readRequest.closeSteps();
  } else if (stream.state === 'errored') {
    readRequest.errorSteps(stream.storedError);
  } else {
    assert(stream.state === 'readable');
    stream.controller.PullSteps(readRequest);
  }
}

export function ReadableStreamDefaultReaderRelease(reader: ReadableStreamDefaultReader): void {
  ReadableStreamReaderGenericRelease(reader);
  ReadableStreamDefaultReaderErrorReadRequests(reader, new TypeError('The reader was released'));
}

export function SetUpReadableStreamBYOBReader(reader: ReadableStreamBYOBReader, stream: ReadableStream): void {
  if (IsReadableStreamLocked(stream)) throw new TypeError('The stream is locked');
  if (!(stream.controller instanceof ReadableByteStreamController)) throw new TypeError('Not a byte stream');
  ReadableStreamReaderGenericInitialize(reader, stream);
  reader.readIntoRequests = [];
}

export function SetUpReadableStreamDefaultReader(reader: ReadableStreamDefaultReader, stream: ReadableStream): void {
  if (IsReadableStreamLocked(stream)) throw new TypeError('The stream is locked');
  ReadableStreamReaderGenericInitialize(reader, stream);
  reader.readRequests = [];
}
