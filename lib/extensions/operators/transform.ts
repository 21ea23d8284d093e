import type { Failure } from '../../foreign/reader';
import type { TransformStreamDefaultController, Transformer } from '../../ponyfill';
import { Fifo } from '../../queue/fifo';
import type { Untyped } from '../../types';
import { endedError, invalidState, mustBe } from '../../webidl/errors';
import { type Callback, isObject } from '../../webidl/intrinsics';
import { promiseOf, rejectOnThrow, rejected } from '../../webidl/promises';
import { checkFunction } from '../arguments';
import { operator } from '../segment/operator';
import type { Handlers, Stage } from '../segment/stage';
import { isThenable } from '../streams';
import type { Operator } from '../types';

const METHODS = ['cancel', 'flush', 'start', 'transform'] as const;

type Methods = Partial<Record<(typeof METHODS)[number], Callback>>;

/** Gives a transformer what a TransformStream with the default strategies would. */
class Transforming<T, R> implements Handlers<T> {
  readonly endsItself = true;
  private readonly controller = makeController(this);
  /** Later operators never run inside `enqueue()`, which may be called from any async context. */
  private readonly queue = new Fifo<R>();
  private state: 'open' | 'closed' | 'errored' = 'open';
  private storedError: unknown = undefined;
  /** The promise of one of the transformer's methods has yet to settle. */
  private isBusy = false;
  private inputEnding: { failure: Failure | undefined } | undefined = undefined;
  /** The result of flush() or cancel(), of which only one is ever called. */
  private finishing: Promise<unknown> | undefined = undefined;

  constructor(
    private readonly stage: Stage<T, R>,
    private readonly transformer: unknown,
    private readonly methods: Methods,
  ) {
    try {
      if (methods.start) this.waitFor(methods.start.call(transformer, this.controller));
    } catch (error) {
      this.waitFor(rejected(error));
    }
  }

  // The controller's members.

  desiredSize(): number | null {
    return this.state === 'errored' ? null : 0 - this.unansweredChunks();
  }

  enqueue(chunk: R): void {
    if (this.state !== 'open') throw endedError('enqueue into', 'Unable to enqueue');
    this.queue.push(chunk);
    this.stage.segment.advanceSoon();
  }

  /** As in the Standard, this discards the chunks that no read was waiting for. */
  error(error: unknown): void {
    const discarded = this.unansweredChunks();
    if (this.state === 'errored' || (this.state === 'closed' && !discarded)) return;
    const kept = Array.from({ length: this.queue.length }, () => this.queue.shift()).slice(0, -discarded || undefined);
    for (const chunk of kept) this.queue.push(chunk);
    this.state = 'errored';
    this.storedError = error;
    this.stage.runSoon(() => this.end());
  }

  terminate(): void {
    if (this.state !== 'open') return;
    this.state = 'closed';
    this.stage.runSoon(() => {
      const error = invalidState('The transformer has called terminate(), and takes no more chunks');
      if (this.state === 'closed') this.stage.stopReading({ error });
      this.end();
    });
  }

  // The stage's handlers.

  heldChunks(): number {
    return this.queue.length;
  }

  obstacle(): string | false {
    return this.isBusy && 'the promise from its transformer';
  }

  wantsChunk(hasDemand: boolean): boolean {
    return hasDemand === true && this.isBusy === false && this.queue.length === 0 && this.state === 'open';
  }

  accept(chunk: T): boolean | void {
    if (this.state !== 'open') return;
    const { transform } = this.methods;
    try {
      if (transform === undefined) this.queue.push(chunk as Untyped);
      else this.waitFor(transform.call(this.transformer, chunk, this.controller));
    } catch (error) {
      return this.fail(error);
    }
    this.resume();
    return this.wantsChunk(true);
  }

  resume(): void {
    while (this.queue.length > 0 && this.stage.hasDemand === true) this.stage.emit(this.queue.shift());
  }

  flush(failure: Failure | undefined): void {
    this.inputEnding = { failure };
    if (!this.isBusy) this.finishTransformer(failure);
  }

  withdraw(cause: Failure | undefined): Promise<unknown> | undefined {
    const wasOpen = this.state === 'open';
    if (wasOpen) this.state = 'closed';
    while (this.queue.length) this.queue.shift();
    return wasOpen ? (this.finishing ?? this.invoke(this.methods.cancel, cause?.error)) : undefined;
  }

  /** The first chunk answers the read that is waiting, if there is one. */
  private unansweredChunks(): number {
    return Math.max(this.queue.length - (this.stage.hasDemand ? 1 : 0), 0);
  }

  private waitFor(result: unknown): void {
    if (!isThenable(result)) return;
    this.isBusy = true;
    this.stage.follow(result, this.onSettled, this.fail);
  }

  private readonly onSettled = (): void => {
    this.isBusy = false;
    if (this.inputEnding) this.finishTransformer(this.inputEnding.failure);
  };

  private finishTransformer(failure: Failure | undefined): void {
    if (this.state !== 'open') return;
    const { cancel, flush } = this.methods;
    this.isBusy = true;
    this.finishing = failure ? this.invoke(cancel, failure.error) : this.invoke(flush, this.controller);
    const onFinished = (): void => {
      if (failure) return this.fail(failure.error);
      if (this.state === 'open') this.state = 'closed';
      this.end();
    };
    this.stage.follow(this.finishing, onFinished, this.fail);
  }

  private invoke(method: Callback | undefined, argument: unknown): Promise<unknown> {
    return rejectOnThrow(() => promiseOf(method?.call(this.transformer, argument)));
  }

  /** How many queued chunks a TransformStream loses to a throw depends on its reader's timing. Here it is none. */
  private readonly fail = (error: unknown): void => {
    if (this.state !== 'open') return;
    this.state = 'errored';
    this.storedError = error;
    this.end();
  };

  private end(): void {
    const { queue, stage } = this;
    while (queue.length) stage.emit(queue.shift());
    stage.finish(this.state === 'errored' ? { error: this.storedError } : undefined);
  }
}

function makeController<R>(transforming: Transforming<Untyped, R>): TransformStreamDefaultController<R> {
  return {
    get desiredSize() {
      return transforming.desiredSize();
    },
    enqueue: chunk => transforming.enqueue(chunk as R),
    error: reason => transforming.error(reason),
    terminate: () => transforming.terminate(),
  };
}

function methodsOf(transformer: Untyped): Methods {
  if (!isObject(transformer) || 'readable' in transformer) {
    throw mustBe("transform()'s argument", 'a transformer, as for new TransformStream(); a pair is a step as it is');
  }
  const methods: Methods = {};
  for (const name of METHODS) {
    methods[name] = transformer[name] as Callback | undefined;
    if (methods[name] !== undefined) checkFunction(methods[name], `The transformer's ${name}`);
  }
  if (transformer.readableType !== undefined || transformer.writableType !== undefined) {
    throw new RangeError('A transformer cannot have a readableType or a writableType; leave them out');
  }
  return methods;
}

/** Runs a standard transformer, as `new TransformStream(transformer)` would, but joined to the operators beside it. */
export function transform<T = Untyped, R = Untyped>(transformer: Transformer<T, R> = {}): Operator<T, R> {
  if (typeof transformer === 'function') {
    throw mustBe("transform()'s argument", 'a transformer, such as { transform(chunk, controller) {} }');
  }
  const methods = methodsOf(transformer);
  return operator<T, R>(stage => new Transforming(stage, transformer, methods));
}
