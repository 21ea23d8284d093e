/** https://streams.spec.whatwg.org/#rbs-controller-class and #rs-byob-request-class */
import { assert, droppedAssert } from '../assert';
import { IsDetachedBuffer, type ViewConstructor, bufferByteLength, viewSlots } from '../buffers';
import { ResetQueue } from '../queue-with-sizes';
import { ReadableStream } from '../readable/classes';
import {
  ReadableStreamAddReadRequest,
  ReadableStreamGetNumReadRequests,
  ReadableStreamHasDefaultReader,
} from '../readable/stream';
import type { CancelAlgorithm, PullAlgorithm, ReadRequest } from '../readable/types';
import { PlatformObject } from '../webidl/platform-objects';
import {
  ReadableByteStreamControllerCallPullIfNeeded,
  ReadableByteStreamControllerClearAlgorithms,
  ReadableByteStreamControllerClearPendingPullIntos,
  ReadableByteStreamControllerClose,
  ReadableByteStreamControllerError,
  ReadableByteStreamControllerGetDesiredSize,
} from './controller';
import {
  ReadableByteStreamControllerGetBYOBRequest,
  ReadableByteStreamControllerRespond,
  ReadableByteStreamControllerRespondWithNewView,
} from './pull-into';
import { ReadableByteStreamControllerEnqueue, ReadableByteStreamControllerFillReadRequestFromQueue } from './queue';

export interface ByteQueueEntry {
  buffer: ArrayBuffer;
  byteOffset: number;
  byteLength: number;
}

export interface PullIntoDescriptor {
  buffer: ArrayBuffer;
  bufferByteLength: number;
  byteOffset: number;
  byteLength: number;
  bytesFilled: number;
  minimumFill: number;
  elementSize: number;
  viewConstructor: ViewConstructor;
  readerType: 'default' | 'byob' | 'none';
}

export class ReadableByteStreamController extends PlatformObject {
  readonly interfaceName = 'ReadableByteStreamController';
  autoAllocateChunkSize: number | undefined;
  /** The slot [[byobRequest]], whose name the getter has. */
  currentBYOBRequest!: ReadableStreamBYOBRequest | null;
  cancelAlgorithm: CancelAlgorithm | undefined;
  closeRequested!: boolean;
  pullAgain!: boolean;
  pullAlgorithm: PullAlgorithm | undefined;
  pulling!: boolean;
  pendingPullIntos!: PullIntoDescriptor[];
  queue!: ByteQueueEntry[];
  queueTotalSize!: number;
  started!: boolean;
  strategyHWM!: number;
  stream!: ReadableStream;

  get byobRequest(): ReadableStreamBYOBRequest | null {
    return ReadableByteStreamControllerGetBYOBRequest(this);
  }

  get desiredSize(): number | null {
    return ReadableByteStreamControllerGetDesiredSize(this);
  }

  close(): void {
    if (this.closeRequested) throw new TypeError('The stream is closing');
    if (this.stream.state !== 'readable') throw new TypeError('The stream is not readable');
    ReadableByteStreamControllerClose(this);
  }

  enqueue(chunk: ArrayBufferView): void {
    const { buffer, byteLength } = viewSlots(chunk);
    if (byteLength === 0) throw new TypeError('The chunk is empty');
    if (bufferByteLength(buffer) === 0) throw new TypeError('The buffer is empty');
    if (this.closeRequested) throw new TypeError('The stream is closing');
    if (this.stream.state !== 'readable') throw new TypeError('The stream is not readable');
    ReadableByteStreamControllerEnqueue(this, chunk);
  }

  error(e: unknown): void {
    ReadableByteStreamControllerError(this, e);
  }

  CancelSteps(reason: unknown): Promise<unknown> {
    ReadableByteStreamControllerClearPendingPullIntos(this);
    ResetQueue(this);
    const result = this.cancelAlgorithm!(reason);
    ReadableByteStreamControllerClearAlgorithms(this);
    return result;
  }

  PullSteps(readRequest: ReadRequest): void {
    const { stream, autoAllocateChunkSize } = this;
    assert(ReadableStreamHasDefaultReader(stream));
    if (this.queueTotalSize > 0) {
      // A response to a released reader's request goes to the queue without serving the next reader's pending reads.
      droppedAssert(ReadableStreamGetNumReadRequests(stream) === 0, 'bytes-queued-behind-read');
      ReadableByteStreamControllerFillReadRequestFromQueue(this, readRequest);
      return;
    }
    if (autoAllocateChunkSize !== undefined) {
      let buffer: ArrayBuffer;
      try {
        buffer = new ArrayBuffer(autoAllocateChunkSize);
      } catch (error) {
        readRequest.errorSteps(error);
        return;
      }
      this.pendingPullIntos.push({
        buffer,
        bufferByteLength: autoAllocateChunkSize,
        byteOffset: 0,
        byteLength: autoAllocateChunkSize,
        bytesFilled: 0,
        minimumFill: 1,
        elementSize: 1,
        viewConstructor: Uint8Array,
        readerType: 'default',
      });
    }
    ReadableStreamAddReadRequest(stream, readRequest);
    ReadableByteStreamControllerCallPullIfNeeded(this);
  }

  ReleaseSteps(): void {
    if (this.pendingPullIntos.length > 0) {
      const firstPendingPullInto = this.pendingPullIntos[0];
      firstPendingPullInto.readerType = 'none';
      this.pendingPullIntos = [firstPendingPullInto];
    }
  }
}

export class ReadableStreamBYOBRequest extends PlatformObject {
  readonly interfaceName = 'ReadableStreamBYOBRequest';
  controller: ReadableByteStreamController | undefined;
  view!: Uint8Array | null;

  respond(bytesWritten: number): void {
    if (this.controller === undefined) throw new TypeError('The request was invalidated');
    const { buffer, byteLength } = viewSlots(this.view!);
    if (IsDetachedBuffer(buffer)) throw new TypeError('The buffer is detached');
    assert(byteLength > 0);
    assert(bufferByteLength(buffer) > 0);
    ReadableByteStreamControllerRespond(this.controller, bytesWritten);
  }

  respondWithNewView(view: ArrayBufferView): void {
    if (this.controller === undefined) throw new TypeError('The request was invalidated');
    if (IsDetachedBuffer(viewSlots(view).buffer)) throw new TypeError('The buffer is detached');
    ReadableByteStreamControllerRespondWithNewView(this.controller, view);
  }
}
