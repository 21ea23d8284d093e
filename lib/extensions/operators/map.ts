import { Fifo } from '../../queue/fifo';
import type { AbortSignal } from '../../types';
import { mustBe } from '../../webidl/errors';
import { checkCount, checkFunction, toOptions } from '../arguments';
import { isThenable } from '../streams';
import type { Operator } from '../types';
import type { Failure } from './inlet';
import { type Relay, type Stage, operator } from './relay';

/** The options of `map()`. */
export interface MapOptions {
  /** How many calls may be running, or be finished and waiting their turn, at once. The default is 1. */
  concurrency?: number;
  /** Whether results are emitted in the order of their chunks, rather than as they come. The default is true. */
  ordered?: boolean;
}

/** The third argument of `map()`'s function. */
export interface MapCall {
  /** A signal that is aborted, with the reason, when the output is cancelled or fails. */
  readonly signal: AbortSignal;
}

type Select<T, R> = (chunk: T, index: number, call: MapCall) => R | PromiseLike<R>;

/** Room for one call at a time. Each has a signal of its own, because Node warns of a signal with many listeners. */
class Seat<R> {
  isDone = false;
  result: R | undefined = undefined;
  readonly call: MapCall;
  private aborter: AbortController | undefined;
  private cause: Failure | undefined;

  constructor() {
    // Most functions never ask for the signal, which costs more than the rest of a short stream.
    this.call = Object.defineProperty({} as MapCall, 'signal', { enumerable: true, get: () => this.getSignal() });
  }

  abort(cause: Failure): void {
    this.cause = cause;
    this.aborter?.abort(cause.error);
  }

  private getSignal(): AbortSignal | undefined {
    if (!this.aborter && typeof AbortController === 'function') {
      this.aborter = new AbortController();
      if (this.cause) this.abort(this.cause);
    }
    return this.aborter?.signal;
  }
}

class Mapping<T, R> implements Stage<T> {
  readonly waitsFor = "the promise from map()'s function";
  private index = 0;
  private readonly seats: Seat<R>[] = [];
  private readonly freeSeats: Seat<R>[] = [];
  /** The seat of the next call. A result that is emitted at once never takes it. */
  private nextSeat = this.addSeat();
  private held = 0;
  /** In the order of their emission. If that is not the order of the chunks, a seat joins when its call is done. */
  private readonly line = new Fifo<Seat<R>>();

  constructor(
    private readonly output: Relay<T, R>,
    private readonly select: Select<T, R>,
    private readonly concurrency: number,
    private readonly isOrdered: boolean,
  ) {}

  heldChunks(): number {
    return this.held;
  }

  /** Once begun, the seats are kept full, so that calls go on while the consumer is busy with a result. */
  wantsChunk(hasDemand: boolean): boolean {
    return this.held === 0 ? hasDemand : this.held < this.concurrency;
  }

  accept(chunk: T): void {
    const { select, output } = this;
    let result: R | PromiseLike<R>;
    try {
      result = select(chunk, this.index++, this.nextSeat.call);
    } catch (error) {
      return this.fail(error);
    }
    if (isThenable(result)) this.follow(result, this.takeSeat());
    else if (this.held === 0 && output.hasDemand === true) output.emit(result);
    else this.complete(this.takeSeat(), result);
  }

  resume(): void {
    while (this.held > 0 && this.output.hasDemand && this.line.head?.isDone) this.emitNext();
  }

  withdraw(cause?: Failure): void {
    if (cause) for (const seat of this.seats) seat.abort(cause);
  }

  private addSeat(): Seat<R> {
    const seat = new Seat<R>();
    this.seats.push(seat);
    return seat;
  }

  private takeSeat(): Seat<R> {
    const seat = this.nextSeat;
    this.nextSeat = this.freeSeats.pop() ?? this.addSeat();
    this.held++;
    if (this.isOrdered) this.line.push(seat);
    return seat;
  }

  private follow(promise: PromiseLike<R>, seat: Seat<R>): void {
    Promise.resolve(promise).then(
      result => {
        this.complete(seat, result);
        this.output.advance();
      },
      error => this.fail(error),
    );
  }

  private complete(seat: Seat<R>, result: R): void {
    seat.isDone = true;
    seat.result = result;
    if (!this.isOrdered) this.line.push(seat);
  }

  private emitNext(): void {
    const seat = this.line.shift();
    const result = seat.result as R;
    seat.isDone = false;
    seat.result = undefined;
    this.held--;
    this.freeSeats.push(seat);
    this.output.emit(result);
  }

  /** Results that waited only for the consumer come before the error. */
  private fail(error: unknown): void {
    while (this.line.head?.isDone) this.emitNext();
    this.output.fail(error);
  }
}

/** Emits what `select` returns for each chunk, awaiting a promise. At most `concurrency` calls run at once. */
export function map<T, R = T>(
  select: (chunk: T, index: number, call: MapCall) => R | PromiseLike<R>,
  options?: MapOptions,
): Operator<T, R> {
  checkFunction(select, "map()'s argument");
  const { concurrency = 1, ordered = true } = toOptions(options);
  checkCount(concurrency, 'concurrency');
  if (typeof ordered !== 'boolean') throw mustBe('ordered', 'true or false');
  return operator<T, R>(output => new Mapping(output, select, concurrency, ordered));
}
