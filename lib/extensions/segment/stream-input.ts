import { type Failure, ForeignReader, type ReadListener } from '../../foreign/reader';
import { sharedRecordOf } from '../../foreign/records';
import { type WeakHandle, holdWeakly } from '../../foreign/weak';
import { readers } from '../links';
import type { AnyReadable } from '../types';
import type { Segment } from './segment';
import type { Input } from './input';

/** The lock on one stream, with at most one read or one chunk waiting. */
export class StreamInput<T> implements Input<T>, ReadListener<T> {
  readonly mayBeAbandoned = true;
  failure: Failure | undefined = undefined;
  private readonly source: WeakHandle<object>;
  private readonly reader: ForeignReader<T>;
  /** A millrace stream gives a chunk without a promise, and a queued one at once. */
  private readonly isDirect: boolean;
  private chunk: T | undefined = undefined;
  private hasChunk = false;
  private isReleased = false;
  private isInterrupted = false;

  /** With `onChange`, every read takes a promise, and that is called before the segment advances. */
  constructor(
    source: AnyReadable<T>,
    private readonly segment: Segment,
    private readonly onChange?: (input: StreamInput<T>) => void,
  ) {
    const reader = source.getReader();
    this.source = holdWeakly(source);
    this.reader = new ForeignReader(reader, this);
    this.isDirect = !onChange && !!sharedRecordOf(reader);
    readers.set(source, this);
  }

  get hasEnded(): boolean {
    return this.isReleased === true && this.hasChunk === false;
  }

  poll(wantsChunk: boolean): boolean {
    if (wantsChunk === true && this.hasChunk === false) {
      if (this.isDirect === true) this.reader.readDirectly();
      else this.reader.read();
    }
    return this.hasChunk;
  }

  take(): T {
    const chunk = this.chunk as T;
    this.chunk = undefined;
    this.hasChunk = false;
    return chunk;
  }

  cancel(reason: unknown): Promise<unknown> | undefined {
    if (this.isReleased) return undefined;
    const cancelled = this.reader.isSettled || this.isInterrupted ? undefined : this.reader.cancel(reason);
    this.release();
    return cancelled;
  }

  /** Like `cancel`, but a read is still answered, since its chunk may already have left the source. */
  interrupt(reason: unknown): Promise<unknown> | undefined {
    if (!this.reader.isReading) return this.cancel(reason);
    this.isInterrupted = true;
    return this.reader.cancel(reason);
  }

  unreadChunks(): number {
    return this.hasChunk ? 1 : 0;
  }

  awaitedSource(): object | undefined {
    return this.source.deref();
  }

  output(): object | undefined {
    return this.segment.streamAfter(0);
  }

  onChunk(chunk: T): void {
    this.chunk = chunk;
    this.hasChunk = true;
    // A direct chunk comes inside the source's own code, in any async context.
    if (this.isDirect === true) this.segment.advanceSoon();
    else this.report();
  }

  onEnd(failure: Failure | undefined): void {
    this.failure = failure;
    this.release();
    this.report();
  }

  private report(): void {
    this.onChange?.(this);
    this.segment.advance();
  }

  private release(): void {
    this.isReleased = true;
    readers.delete(this.source.deref()!);
    this.reader.release();
  }
}
