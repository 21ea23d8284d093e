// What every operator shares: the lock on the source, backpressure, and passing on close, error and cancel.

import type { QueuingStrategy, ReadableStream, ReadableStreamDefaultController } from '../../ponyfill';
import { checkFunction, checkSize, toOptions } from '../arguments';
import { links, outputs } from '../links';
import { type Implementation, checkReadable, ignore } from '../streams';
import type { AnyReadable, AnyReader, Operator, PassThrough } from '../types';

/** An operator's state for one stream. */
export interface Stage<T> {
  /** How many chunks it has accepted and has yet to emit. The output does not end while there are any. */
  heldChunks(): number;
  wantsChunk(hasDemand: boolean): boolean;
  accept(chunk: T): void;
  /** The source has ended. */
  flush?(): void;
  /** The output has ended: take back whatever was scheduled. */
  withdraw?(): void;
  /** What held chunks wait for, in words. */
  readonly waitsFor?: string;
}

export function checkStrategy<T>(strategy: QueuingStrategy<T> | undefined): QueuingStrategy<T> {
  const { highWaterMark = 1, size } = toOptions(strategy, 'The strategy');
  if (size !== undefined) checkFunction(size, 'size');
  return { highWaterMark: checkSize(highWaterMark, 'highWaterMark'), size };
}

export class Relay<T, R> {
  readonly stream: ReadableStream<R>;
  /** The output has asked for a chunk, and has not been given one since. */
  hasDemand = false;
  private controller!: ReadableStreamDefaultController<R>;
  private stage: Stage<T> | undefined;
  private source: AnyReadable<T> | undefined;
  private reader: AnyReader<T> | undefined;
  private isReading = false;
  /** The next read will only say how the source ended, so it need not wait for demand. */
  private isSourceSettled = false;
  private failure: { error: unknown } | undefined;

  constructor(
    source: AnyReadable<T>,
    Stream: Implementation,
    private readonly strategy: QueuingStrategy<R>,
    createStage: (output: Relay<T, R>) => Stage<T>,
  ) {
    const stage = (this.stage = createStage(this));
    const stream = (this.stream = new Stream<R>(
      {
        start: controller => void (this.controller = controller),
        pull: () => {
          this.hasDemand = true;
          this.advance();
        },
        cancel: reason => this.stop(reason),
      },
      strategy,
    ));
    this.source = source;
    this.reader = source.getReader();
    const onSettled = (): void => {
      this.isSourceSettled = true;
      this.advance();
    };
    this.reader.closed.then(onSettled, onSettled);
    outputs.set(source, () => stream);
    links.set(stream, {
      source,
      heldChunks: () => stage.heldChunks(),
      obstacle: () => (stage.heldChunks() ? stage.waitsFor : undefined),
    });
  }

  emit(chunk: R): void {
    if (!this.stage) return;
    this.hasDemand = false;
    try {
      this.controller.enqueue(chunk);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Cancels the source, and errors the output after the chunks already emitted. */
  fail(error: unknown): void {
    if (!this.stage) return;
    this.stop(error)?.catch(ignore);
    this.failure = { error };
    this.advance();
  }

  /** Does whatever is due. A stage calls this after anything it does outside `accept` and `flush`. */
  advance(): void {
    const { stage, reader, failure } = this;
    if (stage && reader) {
      if (this.isReading || !(this.isSourceSettled || stage.wantsChunk(this.hasDemand))) return;
      this.isReading = true;
      reader.read().then(this.onRead, this.onSourceError);
    } else if (!stage?.heldChunks()) {
      this.removeStage();
      if (failure && this.isDrained()) this.controller.error(failure.error);
      else if (stage && !failure) this.controller.close();
    }
  }

  private readonly onRead = (result: { done: boolean; value?: unknown }): void => {
    this.isReading = false;
    if (result.done) return this.onSourceEnded();
    try {
      this.stage?.accept(result.value as T);
    } catch (error) {
      this.fail(error);
    }
    this.advance();
  };

  private readonly onSourceError = (error: unknown): void => {
    if (this.stage) this.failure = { error };
    this.onSourceEnded();
  };

  private onSourceEnded(): void {
    this.stage?.flush?.();
    this.release();
    this.advance();
  }

  /** Erroring a stream discards its queue. A total of sizes cannot say for sure that it is empty, but a count can. */
  private isDrained(): boolean {
    const { highWaterMark, size } = this.strategy;
    return this.controller.desiredSize === highWaterMark || (!!size && this.hasDemand);
  }

  private stop(reason: unknown): Promise<void> | undefined {
    this.removeStage();
    const cancelled = this.reader?.cancel(reason);
    this.release();
    return cancelled;
  }

  private removeStage(): void {
    const { stage } = this;
    this.stage = undefined;
    links.delete(this.stream);
    stage?.withdraw?.();
  }

  private release(): void {
    if (!this.source) return;
    outputs.delete(this.source);
    this.reader!.releaseLock();
    this.source = this.reader = undefined;
  }
}

/** `createStage` runs once for each stream, so one operator serves any number of them. */
export function operator<T, R>(createStage: (output: Relay<T, R>) => Stage<T>): Operator<T, R> {
  return ((source: AnyReadable<T>, strategy?: QueuingStrategy<R>) =>
    new Relay(source, checkReadable(source), checkStrategy(strategy), createStage).stream) as Operator<T, R>;
}

export const passThrough = operator as <T>(createStage: (output: Relay<T, T>) => Stage<T>) => PassThrough<T>;

/** The same chunks in a stream of another implementation, without reading ahead. */
export function convert<T>(source: AnyReadable<T>, Stream: Implementation): ReadableStream<T> {
  return new Relay<T, T>(source, Stream, { highWaterMark: 0 }, output => ({
    heldChunks: () => 0,
    wantsChunk: hasDemand => hasDemand,
    accept: chunk => output.emit(chunk),
  })).stream;
}
