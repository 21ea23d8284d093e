// An async generator function as a step of pipe(), as Node's pipeline() takes one.

import type { Failure } from '../../foreign/reader';
import { Fifo } from '../../queue/fifo';
import type { Untyped } from '../../types';
import { abortError } from '../../webidl/abort-reason';
import { asyncIteratorKeys } from '../../webidl/iteration-keys';
import { type Deferred, defer, promiseOf, rejected } from '../../webidl/promises';
import { LazyAborter } from '../abort';
import { asyncIteratorKeyOf, checkResult, closeIterator } from '../segment/iterator-input';
import type { Handlers, MakeHandlers, Stage } from '../segment/stage';
import type { MapCall } from './map';

type Generate<T, R> = (chunks: AsyncIterableIterator<T>, call: MapCall) => AsyncIterable<R>;

class Generating<T, R> implements Handlers<T> {
  readonly endsItself = true;
  private readonly aborter = new LazyAborter();
  private generator: AsyncIterator<R> | undefined = undefined;
  /** The generator has been asked for a chunk, and has yet to answer. */
  private isRunning = false;
  private isDone = false;
  /** The generator's reads of its input that have yet to be answered. */
  private readonly reads = new Fifo<Deferred<IteratorResult<T>>>();
  private inputEnding: { failure: Failure | undefined } | undefined = undefined;

  constructor(
    private readonly stage: Stage<T, R>,
    private readonly generate: Generate<T, R>,
  ) {}

  obstacle(): string | false {
    return this.isRunning && !this.reads.length && 'its generator';
  }

  wantsChunk(): boolean {
    return this.reads.length > 0;
  }

  accept(value: T): void {
    // The generator may have given up on its input since it asked.
    if (this.reads.length > 0) this.reads.shift().resolve({ done: false, value });
  }

  resume(): void {
    if (this.isRunning === true) return;
    this.isRunning = true;
    this.stage.follow((this.generator ??= this.start()).next(), this.onResult, this.onError);
  }

  flush(failure: Failure | undefined): void {
    this.inputEnding ??= { failure };
    while (this.reads.length) this.reads.shift().resolve(this.lastResult() as Untyped);
  }

  withdraw(cause: Failure | undefined): Promise<unknown> | undefined {
    if (cause) this.aborter.abort(cause.error);
    if (this.isDone || !this.generator) return this.flush(undefined) as undefined;
    // return() has to wait until the generator's read is answered. An end would pass for the whole input, so it throws.
    this.flush({ error: cause?.error ?? abortError() });
    return closeIterator(this.generator, undefined);
  }

  private start(): AsyncIterator<R> {
    const { generate } = this;
    const chunks: Untyped = { next: () => this.read(), return: (value: unknown) => this.leave(value) };
    for (const key of asyncIteratorKeys()) chunks[key] = () => chunks;
    const iterable: Untyped = generate(chunks, this.aborter.call);
    return iterable[asyncIteratorKeyOf(iterable)!]();
  }

  private read(): Promise<IteratorResult<T>> {
    if (this.inputEnding !== undefined) return this.lastResult();
    const read = defer<IteratorResult<T>>();
    this.reads.push(read);
    this.stage.segment.advanceSoon();
    return read.promise;
  }

  /** The generator has left its loop, and may still have chunks to yield. */
  private leave(value: unknown): Promise<IteratorResult<T>> {
    this.flush(undefined);
    this.stage.runSoon(() => this.stage.stopReading());
    return promiseOf({ done: true, value });
  }

  private lastResult(): Promise<IteratorResult<T>> {
    const { failure } = this.inputEnding!;
    return failure ? rejected(failure.error) : promiseOf({ done: true, value: undefined });
  }

  private readonly onResult = (result: IteratorResult<R>): void => {
    this.isRunning = false;
    this.isDone = !!checkResult(result).done;
    if (this.isDone) this.stage.finish();
    else this.stage.emit(result.value);
  };

  private readonly onError = (error: unknown): void => {
    this.isDone = true;
    this.stage.fail(error);
  };
}

export function isGeneratorFunction(step: unknown): step is Generate<unknown, unknown> {
  return (step as Untyped)?.[Symbol.toStringTag] === 'AsyncGeneratorFunction';
}

export function generating<T, R>(generate: Generate<T, R>): MakeHandlers<T, R> {
  return stage => new Generating(stage, generate);
}

/**
 * A compiled or wrapped generator function looks like an operator until it has been called, with a stream. Its body has
 * yet to run, so that stream can still be made to iterate as a generator's input does, even on a host whose streams don't.
 */
export function generatingFrom(stream: Untyped, generator: AsyncIterable<unknown>): MakeHandlers {
  const lent: { chunks?: AsyncIterator<unknown> } = {};
  for (const key of asyncIteratorKeys()) {
    Object.defineProperty(stream, key, { value: () => lent.chunks, configurable: true, writable: true });
  }
  return generating(chunks => {
    lent.chunks = chunks;
    return generator;
  });
}
