// The byte stream's record, and reading from it with a default reader.

import type { ReadRequest } from '../../protocol';
import { Fifo } from '../../queue/fifo';
import { ownQueue } from '../../queue/sized-queue';
import { type ByteRange, type ViewConstructor, bytesOf, cloneRange, toByteRange } from '../../webidl/buffers';
import { InternalRecord } from '../../webidl/interface';
import { Readable, type Source, handleQueueDrain } from '../stream';

/** https://streams.spec.whatwg.org/#pull-into-descriptor */
export class PullInto implements ByteRange {
  buffer: ArrayBuffer;
  readonly byteOffset: number;
  readonly byteLength: number;
  bytesFilled = 0;
  /** The Standard's reader type "none": the reader that asked for these bytes has been released. */
  isOrphaned = false;

  constructor(
    range: ByteRange,
    readonly bufferByteLength: number,
    readonly View: ViewConstructor,
    readonly elementSize: number,
    readonly minimumFill: number,
  ) {
    this.buffer = range.buffer;
    this.byteOffset = range.byteOffset;
    this.byteLength = range.byteLength;
  }
}

/** Behind a ReadableStreamBYOBRequest. Both members are dropped when the request is invalidated. */
export class BYOBRequest extends InternalRecord {
  constructor(
    public stream: ByteReadable | undefined,
    public view: Uint8Array<ArrayBuffer> | null,
  ) {
    super();
  }
}

export class ByteReadable extends Readable<ByteRange> {
  pullIntos = new Fifo<PullInto>();
  /** While there is one, and only then, a program can reach the first pull-into's buffer. */
  byobRequest: BYOBRequest | undefined = undefined;

  constructor(
    source: Source,
    highWaterMark: number,
    private readonly autoAllocateChunkSize?: number,
  ) {
    super(source, highWaterMark, undefined);
  }

  override isBytes(): boolean {
    return true;
  }

  /** https://streams.spec.whatwg.org/#abstract-opdef-readablebytestreamcontrollerfillreadrequestfromqueue */
  takeChunk(): Uint8Array {
    const range = this.queue.shift();
    this.queue.totalSize -= range.byteLength;
    handleQueueDrain(this);
    return viewOf(range);
  }

  /** A copy, because whoever gets it may detach it. */
  peekChunk(): Uint8Array {
    return viewOf(cloneRange(this.queue.head!));
  }

  keepChunk(chunk: unknown): void {
    addToQueue(this, toByteRange(chunk));
  }

  /** https://streams.spec.whatwg.org/#rbs-controller-private-pull */
  override addRequest(request: ReadRequest): void {
    const byteLength = this.autoAllocateChunkSize;
    if (byteLength) {
      let buffer: ArrayBuffer;
      try {
        buffer = new ArrayBuffer(byteLength);
      } catch (error) {
        return request.errorSteps(error);
      }
      this.pullIntos.push(new PullInto({ buffer, byteOffset: 0, byteLength }, byteLength, Uint8Array, 1, 1));
    }
    super.addRequest(request);
  }

  override releaseSteps(): void {
    const first = this.pullIntos.head;
    if (!first) return;
    first.isOrphaned = true;
    this.pullIntos = new Fifo();
    this.pullIntos.push(first);
  }

  override resetQueue(): void {
    invalidateBYOBRequest(this);
    this.pullIntos = new Fifo();
    super.resetQueue();
  }
}

/** The part of a pull-into that the source has yet to write. */
export function unfilledRange({ buffer, byteOffset, byteLength, bytesFilled }: PullInto): ByteRange {
  return { buffer, byteOffset: byteOffset + bytesFilled, byteLength: byteLength - bytesFilled };
}

export function viewOf({ buffer, byteOffset, byteLength }: ByteRange): Uint8Array<ArrayBuffer> {
  return bytesOf(buffer, byteOffset, byteLength);
}

/** https://streams.spec.whatwg.org/#abstract-opdef-readablebytestreamcontrollergetbyobrequest */
export function getBYOBRequest(stream: ByteReadable): BYOBRequest | undefined {
  const first = stream.pullIntos.head;
  return first && (stream.byobRequest ??= new BYOBRequest(stream, viewOf(unfilledRange(first))));
}

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-invalidate-byob-request */
export function invalidateBYOBRequest(stream: ByteReadable): void {
  const request = stream.byobRequest;
  if (!request) return;
  request.view = null;
  request.stream = stream.byobRequest = undefined;
}

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-enqueue-chunk-to-queue */
export function addToQueue(stream: ByteReadable, range: ByteRange): void {
  const queue = ownQueue(stream);
  queue.push(range);
  queue.totalSize += range.byteLength;
}
