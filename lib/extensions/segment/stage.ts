// What every operator shares: backpressure, and passing on a close, an error or a cancel.
// In what runs for each chunk, flags are compared with `===`, which is much quicker than testing their truth.

import type { Failure } from '../../foreign/reader';
import { Fifo } from '../../queue/fifo';
import type { Untyped } from '../../types';
import { promiseOf, react } from '../../webidl/promises';
import { afterAll, ignore } from '../streams';
import type { Segment } from './segment';
import type { Input } from './input';

/** What makes one operator differ from another. They run in the segment's async context, and a throw fails the stage. */
export interface Handlers<T> {
  /** Returning true spares the stage some questions: the chunk is dealt with, and demand alone decides on the next. */
  accept(chunk: T): boolean | void;
  /** By default, whenever there is demand. Like a stream's read, a yes stands until the chunk has come. */
  wantsChunk?(hasDemand: boolean): boolean;
  /** How many chunks it has accepted and has yet to emit. The stage does not end while there are any. */
  heldChunks?(): number;
  /** There is demand: emit what was kept back for want of it. */
  resume?(): void;
  /** The stage wants a chunk, and its input has none yet. May be called more than once in a wait. */
  onWait?(): void;
  /** The input has closed, or has failed. */
  flush?(failure: Failure | undefined): void;
  /** The stage has ended: take back whatever was started. A cancel or an error gives its reason. A cancel awaits it. */
  withdraw?(cause: Failure | undefined): Promise<unknown> | void;
  /** What it is waiting for, in words, if that is not its input. */
  obstacle?(): string | false;
  /** Its timing is that of its reader's own reads, so it has no queue whatever the strategy. */
  readonly neverReadsAhead?: boolean;
  /** The end of the input does not end the stage: the handlers call `finish` or `fail`. */
  readonly endsItself?: boolean;
}

/** Runs once for each stream, so one operator serves any number of them. It must not emit. */
export type MakeHandlers<T = Untyped, R = Untyped> = (stage: Stage<T, R>) => Handlers<T>;

/** One operator at work on one stream. It is the input of the stage after it. */
export class Stage<T = Untyped, R = Untyped> implements Input<R> {
  /** False from the moment of a cancel, which is passed on a microtask later. */
  isOpen = true;
  /** Whatever follows has room for a chunk. */
  hasDemand = false;
  /** It has asked its input for a chunk, and has not been given one since. */
  isReading = false;
  /** For inspect(). */
  hasRead = false;
  /** It will emit no more, and `failure` says how it ended. */
  isFinished = false;
  failure: Failure | undefined = undefined;
  input: Input<T> | undefined = undefined;
  /** The last stage has none, and emits into the segment's output. */
  next: Stage<R> | undefined = undefined;
  /** Emitted chunks that the next stage has yet to ask for. */
  readonly queue = new Fifo<R>();
  readonly highWaterMark: number;
  /** Let go of at the end, with all that they hold. */
  handlers: Handlers<T> | undefined = undefined;
  /** Handlers come in so many shapes that looking this up for each chunk would be slow. */
  private accept: Handlers<T>['accept'];
  private inputFailure: Failure | undefined = undefined;

  constructor(
    readonly segment: Segment,
    makeHandlers: MakeHandlers<T, R>,
    highWaterMark: number,
  ) {
    this.handlers = makeHandlers(this);
    this.accept = this.handlers.accept.bind(this.handlers);
    this.highWaterMark = this.handlers.neverReadsAhead ? 0 : highWaterMark;
  }

  // For handlers.

  emit(chunk: R): void {
    const { next } = this;
    if (this.isOpen === false) return;
    if (next === undefined) return this.emitToOutput(chunk);
    // A stage that is reading has emptied this queue.
    if (next.isReading === false) this.queue.push(chunk);
    else if (next.receive(chunk) === true) return;
    this.updateDemand(next);
    this.segment.hasNews = true;
  }

  /** Cancels the input, and ends after the chunks already emitted. */
  finish(failure?: Failure): void {
    if (!this.isOpen) return;
    this.stop(failure)?.catch(ignore);
    this.failure = failure;
    this.isFinished = this.segment.hasNews = true;
  }

  fail(error: unknown): void {
    this.finish({ error });
  }

  /** Cancels the input, but lets the held chunks be emitted before the stage ends, with `failure` if there is one. */
  stopReading(failure?: Failure): void {
    const { input } = this;
    this.endInput(failure);
    input?.cancel(failure?.error)?.catch(ignore);
  }

  /** Runs a callback of the handlers' own, such as a timer's, as a handler is run. Only for the segment's async context. */
  run<Value>(callback: (value: Value) => void, value?: Value): void {
    if (this.isOpen === false) return;
    const { segment } = this;
    const wasBusy = segment.isBusy;
    segment.isBusy = true;
    try {
      callback(value as Value);
    } catch (error) {
      this.fail(error);
    }
    segment.isBusy = wasBusy;
    segment.advance();
  }

  /** `run`, from any async context. */
  runSoon(callback: () => void): void {
    this.segment.jobs.post(() => this.run(callback));
  }

  /** Runs `onValue` or `onError` when a program's promise settles. By default a rejection fails the stage. */
  follow<Value>(
    promise: Value | PromiseLike<Value>,
    onValue: (value: Value) => void,
    onError = (error: unknown): void => this.fail(error),
  ): void {
    react(
      promiseOf(promise) as Promise<Value>,
      value => this.run(onValue, value),
      error => this.run(onError, error),
    );
  }

  // For the next stage.

  get hasEnded(): boolean {
    return this.isFinished === true && this.queue.length === 0;
  }

  poll(wantsChunk: boolean): boolean {
    return wantsChunk === true && this.queue.length > 0;
  }

  take(): R {
    return this.queue.shift();
  }

  cancel(reason: unknown): Promise<unknown> | undefined {
    this.isFinished = true;
    while (this.queue.length) this.queue.shift();
    return this.stop({ error: reason });
  }

  // For the segment.

  /** Does whatever is due. */
  advance(): void {
    if (this.isOpen === false) return;
    const handlers = this.handlers!;
    try {
      if (this.next !== undefined) this.updateDemand(this.next);
      if (this.hasDemand === true && handlers.resume !== undefined) handlers.resume();
      this.read();
      if (this.input === undefined && !handlers.endsItself && !handlers.heldChunks?.()) this.finish(this.inputFailure);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Nothing in the segment can move for now. */
  rest(): void {
    if (this.isReading === false) return;
    try {
      this.handlers!.onWait?.();
    } catch (error) {
      this.fail(error);
    }
  }

  /** Moves no more chunks. It calls no program's code, so it is safe in any async context. */
  halt(): void {
    this.isOpen = this.hasDemand = this.isReading = false;
  }

  private read(): void {
    this.askIfWanted();
    for (let input; this.isOpen === true && (input = this.input) !== undefined;) {
      const hasChunk = input.poll(this.isReading);
      // The source's own code has run, and may have cancelled the output.
      if (this.isOpen !== true) return;
      if (hasChunk === false) return input.hasEnded === true ? this.flush(input.failure) : undefined;
      this.segment.hasNews = true;
      this.receive(input.take());
    }
  }

  private flush(failure: Failure | undefined): void {
    this.endInput(failure);
    this.handlers!.flush?.(failure);
  }

  /** Returns true if it goes on reading, and nothing else has changed. */
  private receive(chunk: T): boolean {
    try {
      if (this.accept(chunk) === true && this.hasDemand === true) return true;
      this.isReading = false;
      this.askIfWanted();
    } catch (error) {
      this.fail(error);
    }
    return false;
  }

  private askIfWanted(): void {
    if (this.isReading === true || this.isOpen === false || this.input === undefined) return;
    const handlers = this.handlers!;
    this.isReading = handlers.wantsChunk === undefined ? this.hasDemand : handlers.wantsChunk(this.hasDemand);
    if (this.isReading === true) this.hasRead = true;
  }

  private updateDemand(next: Stage<R>): void {
    const queued = this.queue.length;
    this.hasDemand = this.isOpen === true && (queued < this.highWaterMark || (queued === 0 && next.isReading === true));
  }

  private emitToOutput(chunk: R): void {
    this.hasDemand = false;
    this.segment.hasNews = true;
    try {
      this.segment.output.enqueue(chunk);
    } catch (error) {
      this.fail(error);
    }
  }

  private endInput(failure: Failure | undefined): void {
    this.input = undefined;
    this.inputFailure = failure;
    this.isReading = false;
    this.segment.hasNews = true;
  }

  private stop(cause: Failure | undefined): Promise<unknown> | undefined {
    const { handlers, input } = this;
    this.halt();
    this.handlers = this.input = undefined;
    this.accept = ignore;
    const withdrawn = handlers?.withdraw?.(cause);
    const cancelled = input?.cancel(cause?.error);
    return withdrawn ? afterAll([withdrawn, cancelled]) : cancelled;
  }
}
