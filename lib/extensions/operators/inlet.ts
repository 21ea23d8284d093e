// The reading end of an operator.

import type { ReadRequest, SharedReaderRecord } from '../../protocol';
import type { OwnContext } from '../context';
import { outputs } from '../links';
import { sharedRecordOf } from '../tools/records';
import type { AnyReadable, AnyReader } from '../types';

export interface Failure {
  error: unknown;
}

/** What a feed knows of the relay that reads it. */
export interface Consumer {
  readonly stream: object;
  readonly context: OwnContext;
  /** Only to be called in the relay's own async context. */
  advance(): void;
  advanceSoon(): void;
}

/** Where a relay's chunks come from: one source, or several. */
export interface Feed<T> {
  /** No chunk is left to take, and every source is unlocked. */
  readonly hasEnded: boolean;
  readonly failure: Failure | undefined;
  /** Starts a read if `wantsChunk`, and says whether there is a chunk to take. The consumer is told of a later one. */
  poll(wantsChunk: boolean): boolean;
  take(): T;
  /** Cancels and unlocks whatever has yet to end. */
  cancel(reason: unknown): Promise<unknown> | undefined;
  /** For inspect(). */
  heldChunks(): number;
  awaitedSource(): object | undefined;
}

/** The lock on one source, with at most one read outstanding. */
export class Inlet<T> implements Feed<T>, ReadRequest {
  hasEnded = false;
  failure: Failure | undefined = undefined;
  isReading = false;
  private readonly reader: AnyReader<T>;
  /** A millrace reader's record gives a chunk without a promise, and a queued one at once. */
  private readonly record: SharedReaderRecord | undefined;
  private chunk: T | undefined = undefined;
  private hasChunk = false;
  private isPolling = false;
  /** The source has closed or errored. That takes effect once the outstanding read has been answered. */
  private isSettled = false;

  /** With `onChange`, every read takes a promise, and that is called ahead of the consumer when there is news. */
  constructor(
    private readonly source: AnyReadable<T>,
    private readonly consumer: Consumer,
    private readonly onChange?: (inlet: Inlet<T>) => void,
  ) {
    this.reader = source.getReader();
    this.record = onChange ? undefined : sharedRecordOf<SharedReaderRecord>(this.reader);
    const onSettled = (): void => {
      this.isSettled = true;
      this.report();
    };
    this.reader.closed.then(onSettled, onSettled);
    outputs.set(source, () => consumer.stream);
  }

  poll(wantsChunk: boolean): boolean {
    // A read of a settled source only says how it ended, so it need not wait for demand.
    const isFree = this.isReading === false && this.hasChunk === false && this.hasEnded === false;
    if (isFree && (wantsChunk === true || this.isSettled === true)) this.read();
    return this.hasChunk;
  }

  take(): T {
    const chunk = this.chunk as T;
    this.chunk = undefined;
    this.hasChunk = false;
    return chunk;
  }

  cancel(reason: unknown): Promise<unknown> | undefined {
    if (this.hasEnded) return undefined;
    const cancelled = this.isSettled ? undefined : this.reader.cancel(reason);
    this.release();
    return cancelled;
  }

  heldChunks(): number {
    return this.hasChunk ? 1 : 0;
  }

  awaitedSource(): object {
    return this.source;
  }

  /** The source's own code is on the stack, in any async context, so the chunk waits for the consumer's turn. */
  chunkSteps(chunk: unknown): void {
    this.receive(chunk as T);
    if (this.isPolling === false) this.consumer.advanceSoon();
  }

  closeSteps(): void {
    this.consumer.context.post(() => this.end());
  }

  errorSteps(error: unknown): void {
    this.consumer.context.post(() => this.end({ error }));
  }

  private read(): void {
    this.isReading = true;
    if (this.record === undefined) return void this.reader.read().then(this.onRead, this.onError);
    this.isPolling = true;
    this.record.read(this);
    this.isPolling = false;
  }

  private readonly onRead = (result: { done: boolean; value?: unknown }): void => {
    if (result.done) return this.end();
    this.receive(result.value as T);
    this.report();
  };

  private readonly onError = (error: unknown): void => this.end({ error });

  private receive(chunk: T): void {
    this.isReading = false;
    this.hasChunk = true;
    this.chunk = chunk;
  }

  private end(failure?: Failure): void {
    this.isReading = false;
    if (!this.hasEnded) {
      this.failure = failure;
      this.release();
    }
    this.report();
  }

  private report(): void {
    this.onChange?.(this);
    this.consumer.advance();
  }

  private release(): void {
    this.hasEnded = true;
    outputs.delete(this.source);
    this.reader.releaseLock();
  }
}
