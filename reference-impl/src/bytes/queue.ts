/** https://streams.spec.whatwg.org/#rbs-controller-abstract-ops: putting bytes in the queue and taking them out. */
import { assert, gap } from '../assert';
import {
  CanCopyDataBlockBytes,
  CloneArrayBuffer,
  CopyDataBlockBytes,
  IsDetachedBuffer,
  TransferArrayBuffer,
  viewSlots,
} from '../buffers';
import { ReadableStreamDefaultReader } from '../readable/classes';
import {
  IsReadableStreamLocked,
  ReadableStreamFulfillReadRequest,
  ReadableStreamGetNumReadRequests,
  ReadableStreamHasBYOBReader,
  ReadableStreamHasDefaultReader,
} from '../readable/stream';
import type { ReadRequest } from '../readable/types';
import { type PullIntoDescriptor, ReadableByteStreamController } from './classes';
import {
  ReadableByteStreamControllerCallPullIfNeeded,
  ReadableByteStreamControllerError,
  ReadableByteStreamControllerHandleQueueDrain,
} from './controller';
import {
  ReadableByteStreamControllerCommitPullIntoDescriptor,
  ReadableByteStreamControllerFillHeadPullIntoDescriptor,
  ReadableByteStreamControllerInvalidateBYOBRequest,
  ReadableByteStreamControllerShiftPendingPullInto,
} from './pull-into';

export function ReadableByteStreamControllerEnqueue(
  controller: ReadableByteStreamController,
  chunk: ArrayBufferView,
): void {
  const { stream } = controller;
  if (controller.closeRequested || stream.state !== 'readable') return;
  const { buffer, byteOffset, byteLength } = viewSlots(chunk);
  if (IsDetachedBuffer(buffer)) throw new TypeError('The buffer is detached');
  const transferredBuffer = TransferArrayBuffer(buffer);
  if (controller.pendingPullIntos.length > 0) {
    const firstPendingPullInto = controller.pendingPullIntos[0];
    if (IsDetachedBuffer(firstPendingPullInto.buffer)) throw new TypeError("The BYOB request's buffer is detached");
    ReadableByteStreamControllerInvalidateBYOBRequest(controller);
    firstPendingPullInto.buffer = TransferArrayBuffer(firstPendingPullInto.buffer);
    if (firstPendingPullInto.readerType === 'none') {
      ReadableByteStreamControllerEnqueueDetachedPullIntoToQueue(controller, firstPendingPullInto);
    }
  }
  if (ReadableStreamHasDefaultReader(stream)) {
    const servesReads = controller.queueTotalSize > 0 && ReadableStreamGetNumReadRequests(stream) > 0;
    ReadableByteStreamControllerProcessReadRequestsUsingQueue(controller);
    if (servesReads) {
      // That can call pull(), which can undo all that the Standard goes on to assert. So start again.
      gap('enqueue-after-hand-over');
      return ReadableByteStreamControllerEnqueue(controller, new Uint8Array(transferredBuffer, byteOffset, byteLength));
    }
    if (ReadableStreamGetNumReadRequests(stream) === 0) {
      assert(controller.pendingPullIntos.length === 0);
      ReadableByteStreamControllerEnqueueChunkToQueue(controller, transferredBuffer, byteOffset, byteLength);
    } else {
      assert(controller.queue.length === 0);
      if (controller.pendingPullIntos.length > 0) {
        assert(controller.pendingPullIntos[0].readerType === 'default');
        ReadableByteStreamControllerShiftPendingPullInto(controller);
      }
      ReadableStreamFulfillReadRequest(stream, new Uint8Array(transferredBuffer, byteOffset, byteLength), false);
    }
  } else if (ReadableStreamHasBYOBReader(stream)) {
    ReadableByteStreamControllerEnqueueChunkToQueue(controller, transferredBuffer, byteOffset, byteLength);
    for (const filledPullInto of ReadableByteStreamControllerProcessPullIntoDescriptorsUsingQueue(controller)) {
      ReadableByteStreamControllerCommitPullIntoDescriptor(stream, filledPullInto);
    }
  } else {
    assert(!IsReadableStreamLocked(stream));
    ReadableByteStreamControllerEnqueueChunkToQueue(controller, transferredBuffer, byteOffset, byteLength);
  }
  ReadableByteStreamControllerCallPullIfNeeded(controller);
}

export function ReadableByteStreamControllerEnqueueChunkToQueue(
  controller: ReadableByteStreamController,
  buffer: ArrayBuffer,
  byteOffset: number,
  byteLength: number,
): void {
  controller.queue.push({ buffer, byteOffset, byteLength });
  controller.queueTotalSize += byteLength;
}

export function ReadableByteStreamControllerEnqueueClonedChunkToQueue(
  controller: ReadableByteStreamController,
  buffer: ArrayBuffer,
  byteOffset: number,
  byteLength: number,
): void {
  let clone: ArrayBuffer;
  try {
    clone = CloneArrayBuffer(buffer, byteOffset, byteLength);
  } catch (error) {
    ReadableByteStreamControllerError(controller, error);
    throw error;
  }
  ReadableByteStreamControllerEnqueueChunkToQueue(controller, clone, 0, byteLength);
}

export function ReadableByteStreamControllerEnqueueDetachedPullIntoToQueue(
  controller: ReadableByteStreamController,
  pullIntoDescriptor: PullIntoDescriptor,
): void {
  const { readerType, buffer, byteOffset, bytesFilled } = pullIntoDescriptor;
  assert(readerType === 'none');
  if (bytesFilled > 0)
    ReadableByteStreamControllerEnqueueClonedChunkToQueue(controller, buffer, byteOffset, bytesFilled);
  ReadableByteStreamControllerShiftPendingPullInto(controller);
}

export function ReadableByteStreamControllerFillPullIntoDescriptorFromQueue(
  controller: ReadableByteStreamController,
  descriptor: PullIntoDescriptor,
): boolean {
  const maxBytesToCopy = Math.min(controller.queueTotalSize, descriptor.byteLength - descriptor.bytesFilled);
  const maxBytesFilled = descriptor.bytesFilled + maxBytesToCopy;
  let totalBytesToCopyRemaining = maxBytesToCopy;
  let ready = false;
  assert(!IsDetachedBuffer(descriptor.buffer));
  assert(descriptor.bytesFilled < descriptor.minimumFill);
  const remainderBytes = maxBytesFilled % descriptor.elementSize;
  const maxAlignedBytes = maxBytesFilled - remainderBytes;
  if (maxAlignedBytes >= descriptor.minimumFill) {
    totalBytesToCopyRemaining = maxAlignedBytes - descriptor.bytesFilled;
    ready = true;
  }
  const { queue } = controller;
  while (totalBytesToCopyRemaining > 0) {
    const headOfQueue = queue[0];
    const bytesToCopy = Math.min(totalBytesToCopyRemaining, headOfQueue.byteLength);
    const destStart = descriptor.byteOffset + descriptor.bytesFilled;
    assert(
      CanCopyDataBlockBytes(descriptor.buffer, destStart, headOfQueue.buffer, headOfQueue.byteOffset, bytesToCopy),
    );
    CopyDataBlockBytes(descriptor.buffer, destStart, headOfQueue.buffer, headOfQueue.byteOffset, bytesToCopy);
    if (headOfQueue.byteLength === bytesToCopy) {
      queue.shift();
    } else {
      headOfQueue.byteOffset += bytesToCopy;
      headOfQueue.byteLength -= bytesToCopy;
    }
    controller.queueTotalSize -= bytesToCopy;
    ReadableByteStreamControllerFillHeadPullIntoDescriptor(controller, bytesToCopy, descriptor);
    totalBytesToCopyRemaining -= bytesToCopy;
  }
  if (!ready) {
    assert(controller.queueTotalSize === 0);
    assert(descriptor.bytesFilled > 0);
    assert(descriptor.bytesFilled < descriptor.minimumFill);
  }
  return ready;
}

export function ReadableByteStreamControllerFillReadRequestFromQueue(
  controller: ReadableByteStreamController,
  readRequest: ReadRequest,
): void {
  assert(controller.queueTotalSize > 0);
  const entry = controller.queue.shift()!;
  controller.queueTotalSize -= entry.byteLength;
  ReadableByteStreamControllerHandleQueueDrain(controller);
  readRequest.chunkSteps(new Uint8Array(entry.buffer, entry.byteOffset, entry.byteLength));
}

export function ReadableByteStreamControllerProcessPullIntoDescriptorsUsingQueue(
  controller: ReadableByteStreamController,
): PullIntoDescriptor[] {
  assert(!controller.closeRequested);
  const filledPullIntos: PullIntoDescriptor[] = [];
  while (controller.pendingPullIntos.length > 0) {
    if (controller.queueTotalSize === 0) break;
    const pullIntoDescriptor = controller.pendingPullIntos[0];
    if (ReadableByteStreamControllerFillPullIntoDescriptorFromQueue(controller, pullIntoDescriptor)) {
      ReadableByteStreamControllerShiftPendingPullInto(controller);
      filledPullIntos.push(pullIntoDescriptor);
    }
  }
  return filledPullIntos;
}

export function ReadableByteStreamControllerProcessReadRequestsUsingQueue(
  controller: ReadableByteStreamController,
): void {
  const { reader } = controller.stream;
  assert(reader instanceof ReadableStreamDefaultReader);
  while (reader.readRequests.length > 0) {
    if (controller.queueTotalSize === 0) return;
    // The Standard leaves this read's auto-allocated descriptor behind, and a response to that has no read to go to.
    if (controller.pendingPullIntos.length > 0) ReadableByteStreamControllerShiftPendingPullInto(controller);
    ReadableByteStreamControllerFillReadRequestFromQueue(controller, reader.readRequests.shift()!);
  }
}
