import { type Deferred, defer, markHandled } from '../../webidl/promises';
import {
  type Writable,
  WritableState,
  abortWritable,
  acceptsWrites,
  chunkSize,
  closeWritable,
  isLocked,
} from '../../writable/stream';
import { requestWrite } from '../../writable/writer';
import { relayErrorOfLock } from '../hosts/node';
import { Half } from './half';
import { host, hostStrategy } from './host';

/**
 * The underlying sink of the host's stream that stands in front of a record. While a program uses the record, it keeps
 * that stream as locked and as ended as the record is. Once the platform writes to, closes or aborts the stream, the
 * host has taken it for good: its queue gives the backpressure, and the record gets one chunk at a time.
 */
export class WritableHalf extends Half<Writable, WritableStream, WritableStreamDefaultWriter> {
  private hostController!: WritableStreamDefaultController;
  /** Keeps the host's stream closing for as long as the record is. */
  private closing: Deferred | undefined = undefined;
  private isAbortedByHost = false;
  private aborting: Promise<void> | undefined = undefined;

  makeFace(): WritableStream {
    // The host measures a chunk at once, whereas write() may come after the platform has let go of the stream.
    const size = (chunk: unknown): number => {
      this.take();
      return chunkSize(this.record, chunk);
    };
    return new host.Writable!(this, hostStrategy(this.record.strategyHWM, size)) as WritableStream;
  }

  start(controller: WritableStreamDefaultController): void {
    this.hostController = controller;
  }

  write(chunk: unknown): Promise<void> {
    return requestWrite(this.record, chunk, 1);
  }

  close(): Promise<void> {
    if (this.closing) return this.closing.promise;
    this.take();
    return closeWritable(this.record);
  }

  abort(reason: unknown): Promise<void> {
    this.take();
    this.isAbortedByHost = true;
    return (this.aborting ??= abortWritable(this.record, reason));
  }

  onChange(): void {
    const { record } = this;
    const { state, storedError } = record;
    if (isLocked(record) !== this.isLocking) this.followLock();
    // A close that has reached the sink may yet succeed.
    const mayClose = record.closeRequest && !record.queue.length;
    if (state === WritableState.Errored || (state === WritableState.Erroring && !mayClose)) {
      // The host would fail an abort that found its stream erroring already.
      if (!this.isAbortedByHost) this.hostController.error(storedError);
      if (state === WritableState.Errored) this.closing?.reject(storedError);
    } else if (!acceptsWrites(record) && !this.wasTaken) {
      this.closing ??= this.closeFace();
    }
    if (state === WritableState.Closed) this.closing?.resolve();
    this.parent?.onChange();
  }

  protected isLockedOnHost(face: WritableStream): boolean {
    return host.writables.locked(face);
  }

  private followLock(): void {
    const { face, hostLock } = this;
    if (hostLock) {
      host.writers.releaseLock(hostLock);
      this.setLock(undefined);
    } else if (face) {
      this.setLock(host.writables.getWriter(face));
      if (host.isBun) relayErrorOfLock(this, host.writers.closed(this.hostLock!), this.record);
    }
  }

  private closeFace(): Deferred {
    const { face, hostLock } = this;
    const closing = (this.closing = defer());
    markHandled(closing.promise);
    if (hostLock) markHandled(host.writers.close(hostLock));
    else if (face) markHandled(host.writables.close(face));
    return closing;
  }

  private take(): void {
    if (this.wasTaken) return;
    this.wasTaken = true;
    if (this.record.writer) this.record.writer.shell = undefined;
    // abort() waits for the write in progress, which may itself be waiting to hear of the abort.
    const { signal } = this.hostController;
    signal?.addEventListener('abort', () => markHandled(this.abort(signal.reason)));
  }
}
