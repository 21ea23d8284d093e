/** https://streams.spec.whatwg.org/#rbs-controller-abstract-ops: pull-into descriptors and responses to them. */
import { assert } from '../assert';
import { CanTransferArrayBuffer, IsDetachedBuffer, TransferArrayBuffer, bufferByteLength, viewSlots } from '../buffers';
import { ReadableStream } from '../readable/classes';
import {
  ReadableStreamAddReadIntoRequest,
  ReadableStreamFulfillReadIntoRequest,
  ReadableStreamFulfillReadRequest,
  ReadableStreamGetNumReadIntoRequests,
  ReadableStreamHasBYOBReader,
} from '../readable/stream';
import type { ReadIntoRequest } from '../readable/types';
import { type PullIntoDescriptor, ReadableByteStreamController, ReadableStreamBYOBRequest } from './classes';
import {
  ReadableByteStreamControllerCallPullIfNeeded,
  ReadableByteStreamControllerError,
  ReadableByteStreamControllerHandleQueueDrain,
} from './controller';
import {
  ReadableByteStreamControllerEnqueueClonedChunkToQueue,
  ReadableByteStreamControllerEnqueueDetachedPullIntoToQueue,
  ReadableByteStreamControllerFillPullIntoDescriptorFromQueue,
  ReadableByteStreamControllerProcessPullIntoDescriptorsUsingQueue,
} from './queue';

export function ReadableByteStreamControllerCommitPullIntoDescriptor(
  stream: ReadableStream,
  descriptor: PullIntoDescriptor,
): void {
  assert(stream.state !== 'errored');
  assert(descriptor.readerType !== 'none');
  let done = false;
  if (stream.state === 'closed') {
    assert(descriptor.bytesFilled % descriptor.elementSize === 0);
    done = true;
  }
  const filledView = ReadableByteStreamControllerConvertPullIntoDescriptor(descriptor);
  if (descriptor.readerType === 'default') {
    ReadableStreamFulfillReadRequest(stream, filledView, done);
  } else {
    assert(descriptor.readerType === 'byob');
    ReadableStreamFulfillReadIntoRequest(stream, filledView, done);
  }
}

export function ReadableByteStreamControllerConvertPullIntoDescriptor(descriptor: PullIntoDescriptor): ArrayBufferView {
  const { bytesFilled, elementSize } = descriptor;
  assert(bytesFilled <= descriptor.byteLength);
  assert(bytesFilled % elementSize === 0);
  const buffer = TransferArrayBuffer(descriptor.buffer);
  return new descriptor.viewConstructor(buffer, descriptor.byteOffset, bytesFilled / elementSize);
}

export function ReadableByteStreamControllerFillHeadPullIntoDescriptor(
  controller: ReadableByteStreamController,
  size: number,
  descriptor: PullIntoDescriptor,
): void {
  assert(controller.pendingPullIntos.length === 0 || controller.pendingPullIntos[0] === descriptor);
  assert(controller.currentBYOBRequest === null);
  descriptor.bytesFilled += size;
}

export function ReadableByteStreamControllerGetBYOBRequest(
  controller: ReadableByteStreamController,
): ReadableStreamBYOBRequest | null {
  if (controller.currentBYOBRequest === null && controller.pendingPullIntos.length > 0) {
    const { buffer, byteOffset, byteLength, bytesFilled } = controller.pendingPullIntos[0];
    const view = new Uint8Array(buffer, byteOffset + bytesFilled, byteLength - bytesFilled);
    const byobRequest = new ReadableStreamBYOBRequest();
    byobRequest.controller = controller;
    byobRequest.view = view;
    controller.currentBYOBRequest = byobRequest;
  }
  return controller.currentBYOBRequest;
}

export function ReadableByteStreamControllerInvalidateBYOBRequest(controller: ReadableByteStreamController): void {
  if (controller.currentBYOBRequest === null) return;
  controller.currentBYOBRequest.controller = undefined;
  controller.currentBYOBRequest.view = null;
  controller.currentBYOBRequest = null;
}

export function ReadableByteStreamControllerPullInto(
  controller: ReadableByteStreamController,
  view: ArrayBufferView,
  min: number,
  readIntoRequest: ReadIntoRequest,
): void {
  const { stream } = controller;
  const { buffer: viewedBuffer, byteOffset, byteLength, elementSize, viewConstructor } = viewSlots(view);
  const minimumFill = min * elementSize;
  assert(minimumFill >= 0 && minimumFill <= byteLength);
  assert(minimumFill % elementSize === 0);
  let buffer: ArrayBuffer;
  try {
    buffer = TransferArrayBuffer(viewedBuffer);
  } catch (error) {
    readIntoRequest.errorSteps(error);
    return;
  }
  const descriptor: PullIntoDescriptor = {
    buffer,
    bufferByteLength: bufferByteLength(buffer),
    byteOffset,
    byteLength,
    bytesFilled: 0,
    minimumFill,
    elementSize,
    viewConstructor,
    readerType: 'byob',
  };
  if (controller.pendingPullIntos.length > 0) {
    controller.pendingPullIntos.push(descriptor);
    ReadableStreamAddReadIntoRequest(stream, readIntoRequest);
    return;
  }
  if (stream.state === 'closed') {
    readIntoRequest.closeSteps(new viewConstructor(descriptor.buffer, descriptor.byteOffset, 0));
    return;
  }
  if (controller.queueTotalSize > 0) {
    if (ReadableByteStreamControllerFillPullIntoDescriptorFromQueue(controller, descriptor)) {
      const filledView = ReadableByteStreamControllerConvertPullIntoDescriptor(descriptor);
      ReadableByteStreamControllerHandleQueueDrain(controller);
      readIntoRequest.chunkSteps(filledView);
      return;
    }
    if (controller.closeRequested) {
      const e = new TypeError('Too few bytes are left to fill the view');
      ReadableByteStreamControllerError(controller, e);
      readIntoRequest.errorSteps(e);
      return;
    }
  }
  controller.pendingPullIntos.push(descriptor);
  ReadableStreamAddReadIntoRequest(stream, readIntoRequest);
  ReadableByteStreamControllerCallPullIfNeeded(controller);
}

export function ReadableByteStreamControllerRespond(
  controller: ReadableByteStreamController,
  bytesWritten: number,
): void {
  assert(controller.pendingPullIntos.length > 0);
  const firstDescriptor = controller.pendingPullIntos[0];
  const { state } = controller.stream;
  if (state === 'closed') {
    if (bytesWritten !== 0) throw new TypeError('A closed stream takes no bytes');
  } else {
    assert(state === 'readable');
    if (bytesWritten === 0) throw new TypeError('No bytes were written');
    if (firstDescriptor.bytesFilled + bytesWritten > firstDescriptor.byteLength) throw new RangeError('Too many bytes');
  }
  firstDescriptor.buffer = TransferArrayBuffer(firstDescriptor.buffer);
  ReadableByteStreamControllerRespondInternal(controller, bytesWritten);
}

export function ReadableByteStreamControllerRespondInClosedState(
  controller: ReadableByteStreamController,
  firstDescriptor: PullIntoDescriptor,
): void {
  assert(firstDescriptor.bytesFilled % firstDescriptor.elementSize === 0);
  if (firstDescriptor.readerType === 'none') ReadableByteStreamControllerShiftPendingPullInto(controller);
  const { stream } = controller;
  if (ReadableStreamHasBYOBReader(stream)) {
    const filledPullIntos: PullIntoDescriptor[] = [];
    while (filledPullIntos.length < ReadableStreamGetNumReadIntoRequests(stream)) {
      filledPullIntos.push(ReadableByteStreamControllerShiftPendingPullInto(controller));
    }
    for (const filledPullInto of filledPullIntos)
      ReadableByteStreamControllerCommitPullIntoDescriptor(stream, filledPullInto);
  }
}

export function ReadableByteStreamControllerRespondInReadableState(
  controller: ReadableByteStreamController,
  bytesWritten: number,
  descriptor: PullIntoDescriptor,
): void {
  assert(descriptor.bytesFilled + bytesWritten <= descriptor.byteLength);
  ReadableByteStreamControllerFillHeadPullIntoDescriptor(controller, bytesWritten, descriptor);
  if (descriptor.readerType === 'none') {
    ReadableByteStreamControllerEnqueueDetachedPullIntoToQueue(controller, descriptor);
    for (const filledPullInto of ReadableByteStreamControllerProcessPullIntoDescriptorsUsingQueue(controller)) {
      ReadableByteStreamControllerCommitPullIntoDescriptor(controller.stream, filledPullInto);
    }
    return;
  }
  if (descriptor.bytesFilled < descriptor.minimumFill) return;
  ReadableByteStreamControllerShiftPendingPullInto(controller);
  const remainderSize = descriptor.bytesFilled % descriptor.elementSize;
  if (remainderSize > 0) {
    const end = descriptor.byteOffset + descriptor.bytesFilled;
    ReadableByteStreamControllerEnqueueClonedChunkToQueue(
      controller,
      descriptor.buffer,
      end - remainderSize,
      remainderSize,
    );
  }
  descriptor.bytesFilled -= remainderSize;
  const filledPullIntos = ReadableByteStreamControllerProcessPullIntoDescriptorsUsingQueue(controller);
  ReadableByteStreamControllerCommitPullIntoDescriptor(controller.stream, descriptor);
  for (const filledPullInto of filledPullIntos)
    ReadableByteStreamControllerCommitPullIntoDescriptor(controller.stream, filledPullInto);
}

export function ReadableByteStreamControllerRespondInternal(
  controller: ReadableByteStreamController,
  bytesWritten: number,
): void {
  const firstDescriptor = controller.pendingPullIntos[0];
  assert(CanTransferArrayBuffer(firstDescriptor.buffer));
  ReadableByteStreamControllerInvalidateBYOBRequest(controller);
  const { state } = controller.stream;
  if (state === 'closed') {
    assert(bytesWritten === 0);
    ReadableByteStreamControllerRespondInClosedState(controller, firstDescriptor);
  } else {
    assert(state === 'readable');
    assert(bytesWritten > 0);
    ReadableByteStreamControllerRespondInReadableState(controller, bytesWritten, firstDescriptor);
  }
  ReadableByteStreamControllerCallPullIfNeeded(controller);
}

export function ReadableByteStreamControllerRespondWithNewView(
  controller: ReadableByteStreamController,
  view: ArrayBufferView,
): void {
  const { buffer, byteOffset, byteLength } = viewSlots(view);
  assert(controller.pendingPullIntos.length > 0);
  assert(!IsDetachedBuffer(buffer));
  const firstDescriptor = controller.pendingPullIntos[0];
  const { state } = controller.stream;
  if (state === 'closed') {
    if (byteLength !== 0) throw new TypeError('A closed stream takes no bytes');
  } else {
    assert(state === 'readable');
    if (byteLength === 0) throw new TypeError('The view is empty');
  }
  if (firstDescriptor.byteOffset + firstDescriptor.bytesFilled !== byteOffset) throw new RangeError('Wrong offset');
  if (firstDescriptor.bufferByteLength !== bufferByteLength(buffer)) throw new RangeError('Wrong buffer length');
  if (firstDescriptor.bytesFilled + byteLength > firstDescriptor.byteLength) throw new RangeError('Too many bytes');
  firstDescriptor.buffer = TransferArrayBuffer(buffer);
  ReadableByteStreamControllerRespondInternal(controller, byteLength);
}

export function ReadableByteStreamControllerShiftPendingPullInto(
  controller: ReadableByteStreamController,
): PullIntoDescriptor {
  assert(controller.currentBYOBRequest === null);
  return controller.pendingPullIntos.shift()!;
}
