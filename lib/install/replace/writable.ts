import type { Observer } from '../../webidl/interface';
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
import { isBun } from '../hosts/runtime';
import { host, hostStrategy } from './host';
import type { TransformHalf } from './transform';

/**
 * The underlying sink of the host's stream that stands in front of a record. While a program uses the record, it keeps
 * that stream as locked and as ended as the record is. Once the platform writes to, closes or aborts the stream, the
 * host has taken it for good: its queue gives the backpressure, and the record gets one chunk at a time.
 */
export class WritableHalf implements Observer {
  readonly face: WritableStream;
  /** The half of the TransformStream that this is a side of. */
  parent: TransformHalf | undefined = undefined;
  private hostController!: WritableStreamDefaultController;
  /** Held for as long as a program has the record locked, and the public object of its writer. */
  hostLock: WritableStreamDefaultWriter | undefined = undefined;
  private wasTaken = false;
  /** Keeps the host's stream closing for as long as the record is. */
  private closing: Deferred | undefined = undefined;
  private isAbortedByHost = false;
  private aborting: Promise<void> | undefined = undefined;

  constructor(public record: Writable) {
    // The host measures a chunk at once, whereas write() may come after the platform has let go of the stream.
    const size = (chunk: unknown): number => {
      this.take();
      return chunkSize(this.record, chunk);
    };
    this.face = new host.Writable!(this, hostStrategy(record.strategyHWM, size)) as WritableStream;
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

  isTaken(): boolean {
    this.parent?.noticeTransfer();
    return this.wasTaken || host.writables.locked(this.face) !== !!this.hostLock;
  }

  onChange(): void {
    const { record } = this;
    const { state, storedError } = record;
    if (isLocked(record) !== !!this.hostLock) this.followLock();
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

  private followLock(): void {
    if (this.hostLock) {
      host.writers.releaseLock(this.hostLock);
      this.hostLock = undefined;
    } else {
      this.hostLock = host.writables.getWriter(this.face);
      if (isBun) relayErrorOfLock(this, host.writers.closed(this.hostLock), this.record);
    }
  }

  private closeFace(): Deferred {
    const closing = (this.closing = defer());
    markHandled(closing.promise);
    markHandled(this.hostLock ? host.writers.close(this.hostLock) : host.writables.close(this.face));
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
