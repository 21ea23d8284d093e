import type { ReadRequest, SharedReaderRecord } from '../protocol';
import type { Untyped } from '../types';
import { react } from '../webidl/promises';
import { sharedRecordOf } from './records';
import { type WeakHandle, holdStrongly, holdWeakly } from './weak';

export interface Failure {
  error: unknown;
}

export interface ReadListener<T> {
  onChunk(chunk: T): void;
  /** Called once, after the last chunk, and whether or not a read was asked for. `failure` is absent if it closed. */
  onEnd(failure: Failure | undefined): void;
  /** Between reads, the stream need not keep the listener alive just to tell it of the end. */
  readonly mayBeAbandoned?: boolean;
}

/** A reader's members as they were before a program could patch them. Each takes the reader first. */
export interface ReaderMembers {
  closed(reader: Untyped): Promise<unknown>;
  read(reader: Untyped, view?: ArrayBufferView): Promise<Untyped>;
  cancel(reader: Untyped, reason: unknown): Promise<void>;
  releaseLock(reader: Untyped): void;
}

/**
 * Reads any implementation's stream, one chunk at a time. A stream's `closed` promise settles just before its last read
 * is answered, so whoever acts on it at once loses that chunk. Here the end always comes last.
 */
export class ForeignReader<T = Untyped> {
  /** A read has yet to be answered. */
  isReading = false;
  /** The stream has closed or errored, though the listener may not have heard yet. */
  isSettled = false;
  /** The listener has been told of the end, or the lock is released. It hears nothing more. */
  private isDone = false;
  private failure: Failure | undefined = undefined;
  private readonly record: SharedReaderRecord | undefined;
  private request: ReadRequest | undefined = undefined;

  /** Without `members`, the reader's own are called, which is quicker. */
  constructor(
    private readonly reader: Untyped,
    private readonly listener: ReadListener<T>,
    private readonly members?: ReaderMembers,
  ) {
    this.record = sharedRecordOf<SharedReaderRecord>(reader);
    const self = listener.mayBeAbandoned ? holdWeakly(this) : holdStrongly(this);
    ForeignReader.follow(members ? members.closed(reader) : reader.closed, self);
  }

  /** From 2.52, WebKit never collects a reader that a reaction to its own `closed` can reach. */
  private static follow(closed: Promise<unknown>, self: WeakHandle<ForeignReader>): void {
    react(
      closed,
      () => self.deref()?.settle(undefined),
      error => self.deref()?.settle({ error }),
    );
  }

  /** Asks for a chunk, unless one has been asked for or none is left. It comes in a later microtask. */
  read(view?: ArrayBufferView): void {
    if (this.isReading === true || this.isSettled === true || this.isDone === true) return;
    this.isReading = true;
    if (this.members === undefined) this.reader.read(view).then(this.onResult, this.onError);
    else react(this.members.read(this.reader, view), this.onResult, this.onError);
  }

  /**
   * Like `read()`, but a millrace stream makes no promise: its chunk comes inside this call if one is queued, and
   * otherwise inside the source's `enqueue()`. The end still comes in a microtask, in the constructor's async context.
   */
  readDirectly(): void {
    if (this.record === undefined) return this.read();
    if (this.isReading === true || this.isSettled === true || this.isDone === true) return;
    this.isReading = true;
    this.record.read(this.request ?? this.makeRequest());
  }

  /** The stream then closes, which the listener hears of unless the lock is released. */
  cancel(reason: unknown): Promise<void> {
    return this.members ? this.members.cancel(this.reader, reason) : this.reader.cancel(reason);
  }

  release(): void {
    this.isDone = true;
    this.isReading = false;
    if (this.members) this.members.releaseLock(this.reader);
    else this.reader.releaseLock();
  }

  private makeRequest(): ReadRequest {
    const awaitClosed = (): void => void (this.isReading = false);
    return (this.request = {
      chunkSteps: chunk => this.deliver(chunk as T),
      closeSteps: awaitClosed,
      errorSteps: awaitClosed,
    });
  }

  private readonly onResult = (result: { done: boolean; value: T }): void => {
    if (result.done) this.end(undefined);
    else if (this.isDone === false) this.deliver(result.value);
  };

  private readonly onError = (error: unknown): void => this.end({ error });

  private deliver(chunk: T): void {
    this.isReading = false;
    this.listener.onChunk(chunk);
    if (this.isSettled === true) this.end(this.failure);
  }

  private settle(failure: Failure | undefined): void {
    this.isSettled = true;
    this.failure = failure;
    if (!this.isReading) this.end(failure);
  }

  private end(failure: Failure | undefined): void {
    if (this.isDone) return;
    this.isDone = this.isSettled = true;
    this.isReading = false;
    this.listener.onEnd(failure);
  }
}
