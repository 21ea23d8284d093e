import { type Failure, ForeignReader, type ReadListener } from '../../foreign/reader';
import { enqueueBytes } from '../../readable/bytes/controller';
import { ByteReadable, unfilledRange } from '../../readable/bytes/stream';
import { closeBranch, endPullIntos } from '../../readable/bytes/tee';
import { DefaultReadable, enqueueChunk, requestClose } from '../../readable/default-controller';
import {
  type Readable,
  ReadableState,
  type Source,
  callPullIfNeeded,
  errorReadable,
  finishPull,
} from '../../readable/stream';
import { cloneRange, toByteRange } from '../../webidl/buffers';
import type { Observer } from '../../webidl/interface';
import { noop } from '../../webidl/intrinsics';
import { react } from '../../webidl/promises';
import { attachFace } from '../hosts/webkit';
import { host, lockOnHost } from './host';

/** How much to ask of a byte stream for a read that brings no buffer. */
const CHUNK_SIZE = 1 << 16;

/** 'byob' is for a byte stream of the host's, which is then asked for no more bytes than the record's reads want. */
type Reading = 'bytes' | 'byob';

/**
 * Lends a record to a stream that the host made, so that our pipe or BYOB reader can read it. The stream is the host's
 * again once the record is unlocked and holds nothing that was read from it.
 */
export function lendRecord(stream: ReadableStream, type?: Reading): Readable {
  return new HostSource(stream, type).record;
}

class HostSource implements Source, Observer, ReadListener<unknown> {
  readonly record: Readable;
  private hostReader: ForeignReader | undefined = undefined;
  private hasRead = false;

  constructor(
    stream: ReadableStream,
    private readonly type: Reading | undefined,
  ) {
    this.record = type ? new ByteReadable(this, 0) : new DefaultReadable(this, 0, undefined);
    this.record.observer = this;
    attachFace(stream, this.record);
  }

  /** Needed only while the record holds no lock, and so only in a call that a program has made on the stream. */
  private get stream(): ReadableStream {
    return this.record.shell as ReadableStream;
  }

  pullAlgorithm(): void {
    this.hasRead = true;
    if (this.type !== 'byob') return this.hostReader!.read();
    const pullInto = (this.record as ByteReadable).pullIntos.head;
    this.hostReader!.read(new Uint8Array(pullInto ? unfilledRange(pullInto).byteLength : CHUNK_SIZE));
  }

  cancelAlgorithm(reason: unknown): Promise<void> {
    const { hostReader } = this;
    return hostReader ? hostReader.cancel(reason) : host.readables.cancel(this.stream, reason);
  }

  clearAlgorithms(): void {}

  isTaken(): boolean {
    return !this.hostReader;
  }

  onChange(): void {
    const { reader, state, queue, disturbed } = this.record;
    if (reader || (state === ReadableState.Readable && (this.hostReader?.isReading || queue.length))) {
      this.hostReader ??= this.lock();
      // Nothing else would disturb the host's stream as soon as ours.
      if (disturbed && !this.hasRead) this.pullAlgorithm();
    } else if (this.hostReader) {
      this.hostReader.release();
      this.hostReader = undefined;
    }
  }

  onChunk(chunk: unknown): void {
    try {
      this.enqueue(chunk);
    } catch (error) {
      errorReadable(this.record, error);
    }
    finishPull(this.record);
    this.onChange();
  }

  onEnd(failure: Failure | undefined): void {
    if (failure) errorReadable(this.record, failure.error);
    else this.close();
    this.onChange();
  }

  private lock(): ForeignReader {
    if (this.type !== 'byob') return new ForeignReader(lockOnHost(this.stream), this, host.readers);
    const lock = host.readables.getReader(this.stream, { mode: 'byob' });
    const reader = new ForeignReader(lock, this, host.byobReaders);
    // Firefox 102 never answers the BYOB read that meets the end of a body. A last chunk has come within two ticks.
    const endRead = (): void => void (reader === this.hostReader && reader.isReading && this.onEnd(undefined));
    react(react(react(host.byobReaders.closed(lock))), endRead, noop);
    return reader;
  }

  private enqueue(chunk: unknown): void {
    const { record } = this;
    if (!(record instanceof ByteReadable)) return enqueueChunk(record, chunk);
    // A byte stream detaches what it is given, and holds no empty chunk.
    const range = this.type === 'byob' ? toByteRange(chunk) : cloneRange(toByteRange(chunk));
    if (range.byteLength) enqueueBytes(record, range);
    else callPullIfNeeded(record);
  }

  private close(): void {
    const { record } = this;
    if (!(record instanceof ByteReadable)) return requestClose(record);
    closeBranch(record);
    endPullIntos(record);
  }
}
