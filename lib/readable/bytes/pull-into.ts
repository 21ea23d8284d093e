// Reading into a program's buffer.

import type { ReadRequest } from '../../protocol';
import { Fifo } from '../../queue/fifo';
import { assert } from '../../webidl/assert';
import { type ByteRange, type ViewConstructor, bufferLength, copyBytes, transferBuffer } from '../../webidl/buffers';
import { invalidState } from '../../webidl/errors';
import {
  ReadableState,
  callPullIfNeeded,
  errorReadable,
  handleQueueDrain,
  markDisturbed,
  pendingReads,
} from '../stream';
import { type ByteReadable, PullInto } from './stream';

export function partialElementError(): TypeError {
  return invalidState('The stream closed partway through an element of the view; read into a Uint8Array instead');
}

/**
 * https://streams.spec.whatwg.org/#readable-byte-stream-controller-convert-pull-into-descriptor
 * No program can reach the buffer by now, so it is not transferred again.
 */
function filledView({ View, buffer, byteOffset, bytesFilled, elementSize }: PullInto): ArrayBufferView {
  assert(bytesFilled % elementSize === 0);
  return new View(buffer, byteOffset, bytesFilled / elementSize);
}

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-commit-pull-into-descriptor */
export function commitPullInto(stream: ByteReadable, pullInto: PullInto): void {
  // Settling one read can run a `then` getter, which may have ended the others.
  if (!pendingReads(stream)) return;
  const request = stream.reader!.requests.shift();
  if (stream.state === ReadableState.Closed) request.closeSteps(filledView(pullInto));
  else request.chunkSteps(filledView(pullInto));
}

export function commitPullIntos(stream: ByteReadable, pullIntos: Fifo<PullInto> | undefined): void {
  while (pullIntos?.length) commitPullInto(stream, pullIntos.shift());
}

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-fill-pull-into-descriptor-from-queue */
function fillFromQueue({ queue }: ByteReadable, pullInto: PullInto): boolean {
  const available = Math.min(pullInto.bytesFilled + queue.totalSize, pullInto.byteLength);
  const aligned = available - (available % pullInto.elementSize);
  const isReady = aligned >= pullInto.minimumFill;
  for (const target = isReady ? aligned : available; pullInto.bytesFilled < target;) {
    const head = queue.head!;
    const count = Math.min(target - pullInto.bytesFilled, head.byteLength);
    copyBytes(pullInto.buffer, pullInto.byteOffset + pullInto.bytesFilled, head, count);
    pullInto.bytesFilled += count;
    queue.totalSize -= count;
    head.byteOffset += count;
    head.byteLength -= count;
    if (!head.byteLength) queue.shift();
  }
  return isReady;
}

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-process-pull-into-descriptors-using-queue */
export function fillPullIntos(stream: ByteReadable): Fifo<PullInto> | undefined {
  const { pullIntos } = stream;
  let filled: Fifo<PullInto> | undefined;
  while (pullIntos.length && stream.queue.length) {
    if (fillFromQueue(stream, pullIntos.head!)) (filled ??= new Fifo()).push(pullIntos.shift());
  }
  return filled;
}

/**
 * https://streams.spec.whatwg.org/#readable-stream-byob-reader-read
 * https://streams.spec.whatwg.org/#readable-byte-stream-controller-pull-into
 */
export function readInto(
  stream: ByteReadable,
  range: ByteRange,
  View: ViewConstructor,
  minimumFill: number,
  request: ReadRequest,
  /** False for a buffer that no program can reach. */
  mustTransfer: boolean,
): void {
  markDisturbed(stream);
  if (stream.state === ReadableState.Errored) return request.errorSteps(stream.storedError);
  try {
    if (mustTransfer) range.buffer = transferBuffer(range);
  } catch (error) {
    return request.errorSteps(error);
  }
  const pullInto = new PullInto(range, bufferLength(range.buffer), View, View.BYTES_PER_ELEMENT ?? 1, minimumFill);
  const isFirst = !stream.pullIntos.length;
  if (isFirst && stream.state === ReadableState.Closed) return request.closeSteps(filledView(pullInto));
  if (isFirst && stream.queue.length) {
    if (fillFromQueue(stream, pullInto)) {
      handleQueueDrain(stream);
      return request.chunkSteps(filledView(pullInto));
    }
    if (stream.closeRequested) {
      const error = partialElementError();
      errorReadable(stream, error);
      return request.errorSteps(error);
    }
  }
  stream.pullIntos.push(pullInto);
  stream.reader!.requests.push(request);
  if (isFirst) callPullIfNeeded(stream);
}
