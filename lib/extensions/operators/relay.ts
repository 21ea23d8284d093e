// What every operator shares: backpressure, its own async context, and passing on close, error and cancel.
// Here and in what it calls for each chunk, flags are compared with `===`, which is much quicker than testing truth.

import type { QueuingStrategy, ReadableStream } from '../../ponyfill';
import type { Untyped } from '../../types';
import { OwnContext } from '../context';
import { links } from '../links';
import { type Implementation, checkReadable, ignore } from '../streams';
import type { AnyReadable, Operator, PassThrough } from '../types';
import { type Consumer, type Failure, type Feed, Inlet } from './inlet';
import { Outlet, type Output, type Producer, checkStrategy } from './outlet';

/** An operator's state for one stream. Its methods run in the async context in which the operator was applied. */
export interface Stage<T> {
  /** How many chunks it has accepted and has yet to emit. The output does not end while there are any. */
  heldChunks(): number;
  wantsChunk(hasDemand: boolean): boolean;
  accept(chunk: T): void;
  /** The output has demand: emit what was kept back for want of it. */
  resume?(): void;
  /** The stage wants a chunk, and the source has none yet. May be called more than once in a wait. */
  onWait?(): void;
  /** The source has closed, or has failed. */
  flush?(hasFailed: boolean): void;
  /** The output has ended: take back whatever was scheduled. A cancel or an error gives its reason. */
  withdraw?(cause?: Failure): void;
  /** What held chunks wait for, in words. */
  readonly waitsFor?: string;
  /** The stage's timing is that of the consumer's own reads, so the output has no queue whatever the strategy. */
  readonly neverReadsAhead?: boolean;
}

type StageMaker<T, R> = (output: Relay<T, R>) => Stage<T>;

/** Moves chunks from a feed through a stage to an output. */
export class Relay<T, R> implements Consumer, Producer {
  readonly stream: ReadableStream<R>;
  /** The output has asked for a chunk, and has not been given one since. */
  hasDemand = false;
  /** Set at once, a turn before the cancel is passed on. */
  isCancelled = false;
  private readonly output: Output<R>;
  private stage: Stage<T> | undefined;
  private feed: Feed<T> | undefined;
  private sourceFailure: Failure | undefined = undefined;
  private isAdvancing = false;
  private isDue = false;

  constructor(
    readonly context: OwnContext,
    strategy: QueuingStrategy<R>,
    createFeed: (consumer: Consumer) => Feed<T>,
    createStage: StageMaker<T, R>,
    createOutput: (producer: Producer, strategy: QueuingStrategy<R>) => Output<R>,
  ) {
    const stage = (this.stage = createStage(this));
    this.output = createOutput(this, stage.neverReadsAhead ? { highWaterMark: 0 } : strategy);
    this.stream = this.output.stream;
    const feed = (this.feed = createFeed(this));
    links.set(this.stream, {
      source: () => feed.awaitedSource(),
      heldChunks: () => feed.heldChunks() + stage.heldChunks(),
      obstacle: () => (stage.heldChunks() ? stage.waitsFor : undefined),
    });
  }

  emit(chunk: R): void {
    if (this.stage === undefined || this.isCancelled === true) return;
    this.hasDemand = false;
    try {
      this.output.enqueue(chunk);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Cancels the source, and errors the output after the chunks already emitted. */
  fail(error: unknown): void {
    this.finish({ error });
  }

  /** Cancels the source, and ends the output after the chunks already emitted. */
  finish(failure?: Failure): void {
    if (!this.stage || this.isCancelled) return;
    this.stop(failure)?.catch(ignore);
    // The source's cancel() is a program's code, which may have cancelled the output.
    if (!this.isCancelled) this.output.end(failure);
    this.advance();
  }

  cancel(reason: unknown): Promise<unknown> | undefined {
    this.isCancelled = true;
    return this.stop({ error: reason });
  }

  /** Does whatever is due. A stage calls this after anything it does outside its own methods. */
  advance(): void {
    if (this.isAdvancing === true) return;
    this.fill();
    this.output.notify();
  }

  /** `advance`, for an output that will look for itself at what has come. */
  fill(): void {
    if (this.isAdvancing === true) return;
    this.isAdvancing = true;
    try {
      this.moveChunks();
    } catch (error) {
      this.fail(error);
    }
    if (this.feed === undefined && !this.stage?.heldChunks()) this.finish(this.sourceFailure);
    this.isAdvancing = false;
  }

  /** `advance`, for a caller in any async context. */
  advanceSoon(): void {
    if (this.isDue === true) return;
    this.isDue = true;
    this.context.post(this.takeTurn);
  }

  private readonly takeTurn = (): void => {
    this.isDue = false;
    this.advance();
  };

  private moveChunks(): void {
    for (let stage; (stage = this.stage) !== undefined && this.isCancelled === false;) {
      if (this.hasDemand === true && stage.resume !== undefined) stage.resume();
      const { feed } = this;
      if (feed === undefined) return;
      const wantsChunk = stage.wantsChunk(this.hasDemand);
      if (feed.poll(wantsChunk) === true) {
        stage.accept(feed.take());
      } else if (feed.hasEnded === true) {
        this.feed = undefined;
        this.sourceFailure = feed.failure;
        stage.flush?.(!!feed.failure);
      } else {
        if (wantsChunk === true) stage.onWait?.();
        return;
      }
    }
  }

  private stop(cause?: Failure): Promise<unknown> | undefined {
    const { stage, feed } = this;
    this.stage = this.feed = undefined;
    links.delete(this.stream);
    stage?.withdraw?.(cause);
    return feed?.cancel(cause?.error);
  }
}

function relayTo<T, R>(
  Stream: Implementation,
  strategy: QueuingStrategy<R>,
  createFeed: (consumer: Consumer) => Feed<T>,
  createStage: StageMaker<T, R>,
): ReadableStream<R> {
  const createOutput = (producer: Producer, own: QueuingStrategy<R>): Output<R> => new Outlet(Stream, own, producer);
  return new Relay(new OwnContext(), strategy, createFeed, createStage, createOutput).stream;
}

/** By operator, so that pipe() can couple it to its neighbours. */
export const stageMakers = /* @__PURE__ */ new WeakMap<object, StageMaker<Untyped, Untyped>>();

/** `createStage` runs once for each stream, so one operator serves any number of them. */
export function operator<T, R>(createStage: StageMaker<T, R>): Operator<T, R> {
  const apply = (source: AnyReadable<T>, strategy?: QueuingStrategy<R>): ReadableStream<R> =>
    relayTo(checkReadable(source), checkStrategy(strategy), consumer => new Inlet(source, consumer), createStage);
  stageMakers.set(apply, createStage);
  return apply as Operator<T, R>;
}

export const passThrough = operator as <T>(createStage: StageMaker<T, T>) => PassThrough<T>;

/** A feed's chunks as they are, without reading ahead. */
export function streamOf<T>(Stream: Implementation, createFeed: (consumer: Consumer) => Feed<T>): ReadableStream<T> {
  return relayTo<T, T>(Stream, { highWaterMark: 0 }, createFeed, output => ({
    heldChunks: () => 0,
    wantsChunk: hasDemand => hasDemand,
    accept: chunk => output.emit(chunk),
  }));
}

/** The same chunks in a stream of another implementation. */
export function convert<T>(source: AnyReadable<T>, Stream: Implementation): ReadableStream<T> {
  return streamOf(Stream, consumer => new Inlet(source, consumer));
}
