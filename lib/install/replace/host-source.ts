import { enqueueBytes } from '../../readable/bytes/controller';
import { ByteReadable } from '../../readable/bytes/stream';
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
import { type Observer, attach } from '../../webidl/interface';
import { react } from '../../webidl/promises';
import { host, lockOnHost } from './host';

/**
 * Lends a record to a stream that the host made, so that our pipe or BYOB reader can read it. The stream is the host's
 * again once the record is unlocked and holds nothing that was read from it.
 */
export function lendRecord(stream: ReadableStream, type?: 'bytes'): Readable {
  return new HostSource(stream, type).record;
}

class HostSource implements Source, Observer {
  readonly record: Readable;
  private hostReader: ReadableStreamDefaultReader | undefined = undefined;
  private hasRead = false;
  private isReading = false;
  /** Ends the record. The host's stream ends just before its last read is answered, so this may have to wait. */
  private end: (() => void) | undefined = undefined;

  constructor(
    private readonly stream: ReadableStream,
    type: 'bytes' | undefined,
  ) {
    this.record = type ? new ByteReadable(this, 0) : new DefaultReadable(this, 0, undefined);
    this.record.observer = this;
    attach(stream, this.record);
  }

  pullAlgorithm(): void {
    this.isReading = this.hasRead = true;
    react(host.readers.read(this.hostReader!), this.onResult, () => this.onResult({ done: true }));
  }

  cancelAlgorithm(reason: unknown): Promise<void> {
    const { hostReader } = this;
    return hostReader ? host.readers.cancel(hostReader, reason) : host.readables.cancel(this.stream, reason);
  }

  clearAlgorithms(): void {}

  isTaken(): boolean {
    return !this.hostReader;
  }

  onChange(): void {
    const { reader, state, queue, disturbed } = this.record;
    if (reader || (state === ReadableState.Readable && (this.isReading || queue.length))) {
      this.hostReader ??= this.lock();
      // Nothing else would disturb the host's stream as soon as ours.
      if (disturbed && !this.hasRead) this.pullAlgorithm();
    } else if (this.hostReader) {
      host.readers.releaseLock(this.hostReader);
      this.hostReader = undefined;
    }
  }

  private lock(): ReadableStreamDefaultReader {
    const hostReader = lockOnHost(this.stream);
    const endWith = (end: () => void): void => {
      if (hostReader !== this.hostReader) return;
      this.end = end;
      if (!this.isReading) end();
    };
    react(
      host.readers.closed(hostReader),
      () => endWith(() => this.close()),
      error => endWith(() => errorReadable(this.record, error)),
    );
    return hostReader;
  }

  private readonly onResult = ({ done, value }: { done: boolean; value?: unknown }): void => {
    const { record } = this;
    this.isReading = false;
    try {
      if (!done) this.enqueue(value);
    } catch (error) {
      errorReadable(record, error);
    }
    this.end?.();
    if (!done) finishPull(record);
    this.onChange();
  };

  private enqueue(chunk: unknown): void {
    const { record } = this;
    if (!(record instanceof ByteReadable)) return enqueueChunk(record, chunk);
    // A byte stream detaches what it is given, and holds no empty chunk.
    const range = cloneRange(toByteRange(chunk));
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
