// What a byte source can do to its stream.

import { Fifo } from '../../queue/fifo';
import { assert } from '../../webidl/assert';
import { type ByteRange, bufferLength, cloneRange, transferBuffer } from '../../webidl/buffers';
import { invalidState, outOfRange, wrongValue } from '../../webidl/errors';
import {
  ReadableState,
  callPullIfNeeded,
  canCloseOrEnqueue,
  errorReadable,
  finishClosing,
  pendingReads,
} from '../stream';
import { commitPullInto, commitPullIntos, fillPullIntos, partialElementError } from './pull-into';
import { type ByteReadable, type PullInto, addToQueue, invalidateBYOBRequest, viewOf } from './stream';

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-close */
export function closeBytes(stream: ByteReadable): void {
  if (!canCloseOrEnqueue(stream)) return;
  if (stream.queue.length) {
    stream.closeRequested = true;
    // Bytes answered for a released reader can be queued while a read waits, which the Standard leaves waiting for good.
    const { reader } = stream;
    while (stream.queue.length && pendingReads(stream) && !reader!.isBYOB) {
      reader!.requests.shift().chunkSteps(stream.takeChunk());
    }
    return;
  }
  const first = stream.pullIntos.head;
  if (first && first.bytesFilled % first.elementSize) {
    const error = partialElementError();
    errorReadable(stream, error);
    throw error;
  }
  finishClosing(stream);
}

/** https://streams.spec.whatwg.org/#abstract-opdef-readablebytestreamcontrollerenqueueclonedchunktoqueue */
function requeueLastBytes(stream: ByteReadable, pullInto: PullInto, byteLength: number): void {
  if (!byteLength) return;
  pullInto.bytesFilled -= byteLength;
  const byteOffset = pullInto.byteOffset + pullInto.bytesFilled;
  try {
    addToQueue(stream, cloneRange({ buffer: pullInto.buffer, byteOffset, byteLength }));
  } catch (error) {
    errorReadable(stream, error);
    throw error;
  }
}

/** https://streams.spec.whatwg.org/#abstract-opdef-readablebytestreamcontrollerenqueuedetachedpullintotoqueue */
function requeueOrphan(stream: ByteReadable): void {
  const orphan = stream.pullIntos.shift();
  requeueLastBytes(stream, orphan, orphan.bytesFilled);
}

export function checkNotDetached(pullInto: PullInto): void {
  if (!bufferLength(pullInto.buffer)) {
    throw invalidState("byobRequest's buffer was detached; hand it back with respondWithNewView()");
  }
}

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-enqueue, for a range that is already transferred. */
export function enqueueBytes(stream: ByteReadable, range: ByteRange): void {
  if (!canCloseOrEnqueue(stream)) return;
  const first = stream.pullIntos.head;
  if (first) {
    checkNotDetached(first);
    if (stream.byobRequest) first.buffer = transferBuffer(first);
    invalidateBYOBRequest(stream);
    if (first.isOrphaned) requeueOrphan(stream);
  }
  const { reader } = stream;
  if (reader?.isBYOB) {
    addToQueue(stream, range);
    commitPullIntos(stream, fillPullIntos(stream));
  } else if (reader?.requests.length) {
    // The read gets a chunk instead of the buffer that was allocated for it.
    if (stream.pullIntos.length) stream.pullIntos.shift();
    const request = reader.requests.shift();
    if (stream.queue.length) {
      // Bytes that a released reader left behind go first. That can call pull(), which can change anything.
      request.chunkSteps(stream.takeChunk());
      return enqueueBytes(stream, range);
    }
    request.chunkSteps(viewOf(range));
  } else {
    addToQueue(stream, range);
  }
  callPullIfNeeded(stream);
}

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-respond-in-closed-state */
function respondInClosedState(stream: ByteReadable, first: PullInto): void {
  if (first.isOrphaned) stream.pullIntos.shift();
  if (!stream.reader?.isBYOB) return;
  const ended = new Fifo<PullInto>();
  while (ended.length < pendingReads(stream)) ended.push(stream.pullIntos.shift());
  commitPullIntos(stream, ended);
}

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-respond-in-readable-state */
function respondInReadableState(stream: ByteReadable, first: PullInto): void {
  if (first.isOrphaned) {
    requeueOrphan(stream);
    commitPullIntos(stream, fillPullIntos(stream));
  } else if (first.bytesFilled >= first.minimumFill) {
    stream.pullIntos.shift();
    requeueLastBytes(stream, first, first.bytesFilled % first.elementSize);
    const filled = fillPullIntos(stream);
    commitPullInto(stream, first);
    commitPullIntos(stream, filled);
  }
}

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-respond-internal, given the transferred buffer. */
export function respondInternal(stream: ByteReadable, buffer: ArrayBuffer, bytesWritten: number): void {
  const first = stream.pullIntos.head;
  assert(first);
  first.buffer = buffer;
  first.bytesFilled += bytesWritten;
  invalidateBYOBRequest(stream);
  if (stream.state === ReadableState.Closed) respondInClosedState(stream, first);
  else respondInReadableState(stream, first);
  callPullIfNeeded(stream);
}

/**
 * https://streams.spec.whatwg.org/#readable-byte-stream-controller-respond
 * https://streams.spec.whatwg.org/#readable-byte-stream-controller-respond-with-new-view
 */
export function respond(stream: ByteReadable, bytesWritten: number, newView?: ByteRange): void {
  const first = stream.pullIntos.head!;
  if (!newView) checkNotDetached(first);
  if ((stream.state === ReadableState.Closed) !== (bytesWritten === 0)) {
    throw wrongValue('The number of bytes written', '0 after close(), and more than 0 before it');
  }
  if (
    newView &&
    (newView.byteOffset !== first.byteOffset + first.bytesFilled ||
      bufferLength(newView.buffer) !== first.bufferByteLength)
  ) {
    throw outOfRange('The new view must have the same offset and buffer size as byobRequest.view');
  }
  if (first.bytesFilled + bytesWritten > first.byteLength) {
    throw outOfRange('The number of bytes written must be at most byobRequest.view.byteLength');
  }
  respondInternal(stream, transferBuffer(newView ?? first), bytesWritten);
}
