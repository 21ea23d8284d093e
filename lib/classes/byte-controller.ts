import { closeBytes, enqueueBytes, respond } from '../readable/bytes/controller';
import { BYOBRequest, type ByteReadable, getBYOBRequest } from '../readable/bytes/stream';
import { canCloseOrEnqueue, desiredSize, errorReadable } from '../readable/stream';
import { ProgramSource } from '../readable/underlying-source';
import type { Bytes, Untyped } from '../types';
import { checkNotEmpty, isDetached, takeBytes, toByteRange } from '../webidl/buffers';
import { toCount } from '../webidl/conversions';
import { BYTES_CLOSED, endedError, invalidState } from '../webidl/errors';
import { defineInterface, illegalConstructor, shellFactory, unwrap } from '../webidl/interface';

const CONTROLLER = 'ReadableByteStreamController';
const REQUEST = 'ReadableStreamBYOBRequest';

export class ByteSource extends ProgramSource<ByteReadable> {}

function streamOf(controller: unknown): ByteReadable {
  return unwrap(controller, ByteSource, CONTROLLER).stream;
}

function streamAwaiting({ stream }: BYOBRequest): ByteReadable {
  if (!stream) throw invalidState('This request is over; get the current one from controller.byobRequest');
  return stream;
}

/** A buffer for an underlying byte source to write into. */
export class ReadableStreamBYOBRequest {
  private constructor() {
    illegalConstructor();
  }

  /** Where to write. Null once the request has been answered. */
  get view(): Bytes | null {
    return unwrap(this, BYOBRequest, REQUEST).view;
  }

  /** Reports how many bytes were written to `view`, and detaches it. */
  respond(bytesWritten: number): void {
    const request = unwrap(this, BYOBRequest, REQUEST);
    const count = toCount(bytesWritten, 'bytesWritten');
    respond(streamAwaiting(request), count);
  }

  /** Responds with the written part of `view`, which may since have been transferred. */
  respondWithNewView(view: ArrayBufferView): void {
    const request = unwrap(this, BYOBRequest, REQUEST);
    const range = toByteRange(view);
    const stream = streamAwaiting(request);
    if (isDetached(range.buffer)) throw invalidState('The new view must be on a buffer that is not detached');
    respond(stream, range.byteLength, range);
  }
}
defineInterface(ReadableStreamBYOBRequest, REQUEST);

const wrapRequest = shellFactory(ReadableStreamBYOBRequest.prototype);

/** Lets an underlying byte source fill, close or error its stream. */
export class ReadableByteStreamController {
  private constructor() {
    illegalConstructor();
  }

  /** The buffer that a read is waiting to have filled, if there is one. */
  get byobRequest(): ReadableStreamBYOBRequest | null {
    const request = getBYOBRequest(streamOf(this));
    return request ? ((request.shell as ReadableStreamBYOBRequest | undefined) ?? wrapRequest(request)) : null;
  }

  /** Room left in the queue, in bytes. Negative when it is over-full, and null once the stream has errored. */
  get desiredSize(): number | null {
    return desiredSize(streamOf(this));
  }

  /** Closes the stream once its queued bytes have been read. */
  close(): void {
    const stream = streamOf(this);
    if (!canCloseOrEnqueue(stream)) throw endedError('close', BYTES_CLOSED);
    closeBytes(stream);
  }

  /** Takes over the chunk's whole buffer, detaching it. A Buffer from Node's shared pool is copied instead. */
  enqueue(chunk: ArrayBufferView): void {
    const stream = streamOf(this);
    const range = checkNotEmpty(toByteRange(chunk));
    if (!canCloseOrEnqueue(stream)) throw endedError('enqueue into', BYTES_CLOSED);
    enqueueBytes(stream, takeBytes(chunk, range));
  }

  /** Errors the stream, discarding its queued bytes. */
  error(error: Untyped = undefined): void {
    errorReadable(streamOf(this), error);
  }
}
defineInterface(ReadableByteStreamController, CONTROLLER);

export const wrapByteSource = shellFactory(ReadableByteStreamController.prototype);
