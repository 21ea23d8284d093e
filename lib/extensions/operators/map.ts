import type { Failure } from '../../foreign/reader';
import { Fifo } from '../../queue/fifo';
import type { AbortSignal } from '../../types';
import { LazyAborter } from '../abort';
import { checkBoolean, checkCount, checkFunction, toOptions } from '../arguments';
import { operator } from '../segment/operator';
import type { Handlers, Stage } from '../segment/stage';
import { isThenable } from '../streams';
import type { Operator } from '../types';

/** The options of `map()`. */
export interface MapOptions {
  /** How many calls may be running, or be finished and waiting to be emitted, at once. The default is 1. */
  concurrency?: number;
  /** Whether results are emitted in the order of their chunks, rather than as they come. The default is true. */
  ordered?: boolean;
  /** Whether a failed call waits for the calls before it, whose results are then emitted first. By default it aborts them. */
  drainOnError?: boolean;
}

/** The third argument of `map()`'s function. */
export interface MapCall {
  /** A signal that is aborted, with the reason, when the output is cancelled or fails. */
  readonly signal: AbortSignal;
}

type Select<T, R> = (chunk: T, index: number, call: MapCall) => R | PromiseLike<R>;

/** One call of the function, and then a later one. Each has a signal, because Node warns of one with many listeners. */
class Call<R> {
  readonly aborter = new LazyAborter();
  /** That of its chunk, or -1 while it is free. */
  index = -1;
  isDone = false;
  result: R | undefined = undefined;
}

class Mapping<T, R> implements Handlers<T> {
  private index = 0;
  private readonly calls: Call<R>[] = [];
  private readonly freeCalls: Call<R>[] = [];
  /** It stays free if its result is emitted at once. */
  private nextCall = this.addCall();
  private held = 0;
  /** In the order of their emission. If that is not the order of the chunks, a call joins when it is done. */
  private readonly line = new Fifo<Call<R>>();
  /** The index of the earliest call to have failed, while those before it finish. */
  private failedIndex = Infinity;

  constructor(
    private readonly stage: Stage<T, R>,
    private readonly select: Select<T, R>,
    private readonly options: Required<MapOptions>,
  ) {}

  heldChunks(): number {
    return this.held;
  }

  obstacle(): string | false {
    return this.held > 0 && "the promise from map()'s function";
  }

  /** Once begun, calls go on while the reader is busy with a result. */
  wantsChunk(hasDemand: boolean): boolean {
    return this.held === 0 ? hasDemand : this.held < this.options.concurrency;
  }

  accept(chunk: T): boolean | void {
    const { select, stage } = this;
    const index = this.index++;
    let result: R | PromiseLike<R>;
    try {
      result = select(chunk, index, this.nextCall.aborter.call);
    } catch (error) {
      return this.fail(error, index);
    }
    if (isThenable(result)) return this.follow(result, this.takeCall(index));
    if (this.held > 0 || stage.hasDemand === false) return this.complete(this.takeCall(index), result);
    stage.emit(result);
    return true;
  }

  resume(): void {
    while (this.held > 0 && this.stage.hasDemand === true && this.line.head?.isDone) this.emitNext();
  }

  withdraw(cause: Failure | undefined): void {
    if (cause) for (const { aborter } of this.calls) aborter.abort(cause.error);
  }

  private addCall(): Call<R> {
    const call = new Call<R>();
    this.calls.push(call);
    return call;
  }

  private takeCall(index: number): Call<R> {
    const call = this.nextCall;
    this.nextCall = this.freeCalls.pop() ?? this.addCall();
    this.held++;
    call.index = index;
    if (this.options.ordered) this.line.push(call);
    return call;
  }

  private follow(promise: PromiseLike<R>, call: Call<R>): void {
    const { index } = call;
    this.stage.follow(
      promise,
      result => index < this.failedIndex && this.complete(call, result),
      error => index < this.failedIndex && this.fail(error, index),
    );
  }

  private complete(call: Call<R>, result: R): void {
    call.isDone = true;
    call.result = result;
    if (!this.options.ordered) this.line.push(call);
  }

  private emitNext(): void {
    const call = this.line.shift();
    const result = call.result as R;
    this.free(call);
    this.freeCalls.push(call);
    this.stage.emit(result);
  }

  private free(call: Call<R>): void {
    call.index = -1;
    call.isDone = false;
    call.result = undefined;
    this.held--;
  }

  private fail(error: unknown, index: number): void {
    if (this.options.drainOnError) return this.drain(error, index);
    // Results that waited only for the reader come before the error.
    while (this.line.head?.isDone) this.emitNext();
    this.stage.fail(error);
  }

  /** Gives up on the failed call and those after it, but not on a result that may be emitted out of order. */
  private drain(error: unknown, index: number): void {
    this.failedIndex = index;
    for (const call of this.calls) {
      if (call.index < index || (call.isDone && !this.options.ordered)) continue;
      this.free(call);
      call.aborter.abort(error);
    }
    this.stage.stopReading({ error });
  }
}

/** Emits what `select` returns for each chunk, awaiting a promise. At most `concurrency` calls run at once. */
export function map<T, R = T>(
  select: (chunk: T, index: number, call: MapCall) => R | PromiseLike<R>,
  options?: MapOptions,
): Operator<T, R> {
  checkFunction(select, "map()'s argument");
  const { concurrency = 1, ordered = true, drainOnError = false } = toOptions(options);
  checkCount(concurrency, 'concurrency');
  checkBoolean(ordered, 'ordered');
  checkBoolean(drainOnError, 'drainOnError');
  return operator<T, R>(stage => new Mapping(stage, select, { concurrency, ordered, drainOnError }));
}
