// The Standard's transform stream, made from a ReadableStream and a WritableStream of the host's. The host shows a source
// or sink little of its stream's state, so this keeps what it needs of that for itself.

import { type Strategy, extractHighWaterMark } from '../../../queue/strategy';
import { endedError, invalidState, outOfRange } from '../../../webidl/errors';
import { type Callback, noop } from '../../../webidl/intrinsics';
import { type Deferred, defer, invoke, react, rejected, settled } from '../../../webidl/promises';
import { bare } from '../bare';

export interface Methods {
  transformer: object;
  transform: Callback | undefined;
  flush: Callback | undefined;
  cancel: Callback;
}

/** A stream's error, which may be any value. */
type Failure = { error: unknown } | undefined;

/** Holds the two controllers and never their streams, which WebKit would then not collect. */
export class HostTransform {
  output!: ReadableStreamDefaultController;
  private input!: WritableStreamDefaultController & { signal?: AbortSignal };
  /** The readable side's pull(), which lasts until there is backpressure. */
  private pull: Deferred | undefined = undefined;
  /** Lets go on a write that met backpressure. */
  private unblockWrite: (() => void) | undefined = undefined;
  private canEnqueue = true;
  /** Whether the writable side is starting, writing or closing, and so can be erroring but not yet errored. */
  private isBusy = true;
  private readableFailure: Failure = undefined;
  private writableFailure: Failure = undefined;
  private finishPromise: Promise<void> | undefined = undefined;

  constructor(
    private methods: Methods | undefined,
    /** What the transformer is given. */
    private readonly controller: object,
  ) {}

  /** https://streams.spec.whatwg.org/#initialize-transform-stream */
  makeSides(
    host: { Readable: typeof ReadableStream; Writable: typeof WritableStream },
    started: Promise<unknown>,
    forWritable: Strategy,
    forReadable: Strategy,
  ): ReadableWritablePair {
    const { size } = forWritable;
    const sink: UnderlyingSink = {
      start: controller => ((this.input = controller), started),
      write: chunk => this.whileBusy(this.write(chunk)),
      close: () => this.whileBusy(this.close()),
      abort: reason => this.abort(reason),
    };
    const source: UnderlyingDefaultSource = {
      start: controller => ((this.output = controller), started),
      pull: () => this.relieveBackpressure(),
      cancel: reason => this.cancel(reason),
    };
    const writableStrategy = {
      highWaterMark: extractHighWaterMark(forWritable, 1),
      size: size && this.measuring(size),
    };
    const readableStrategy = { highWaterMark: extractHighWaterMark(forReadable, 0), size: forReadable.size };
    const writable = new host.Writable(bare(sink), writableStrategy);
    const readable = new host.Readable(bare(source), readableStrategy as QueuingStrategy);
    // The sides adopt the promise, which takes two ticks more than reacting to it.
    this.whileBusy(react(react(started), noop, error => this.error(error)));
    return { readable, writable };
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-controller-enqueue */
  enqueue(chunk: unknown): void {
    if (!this.canEnqueue) throw endedError('enqueue into', 'Unable to enqueue');
    const { pull } = this;
    try {
      this.output.enqueue(chunk);
    } catch (error) {
      this.error(error);
      throw this.readableFailure?.error;
    }
    if (!pull || this.output.desiredSize! > 0) return;
    // Only the host knows whether more reads are waiting. If they are, it pulls again.
    this.pull = undefined;
    pull.resolve();
  }

  /** https://streams.spec.whatwg.org/#transform-stream-error */
  error(error: unknown): void {
    this.errorReadable(error);
    this.errorWritable(error);
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-controller-terminate */
  terminate(): void {
    this.closeReadable();
    this.errorWritable(
      invalidState('TransformStream has been terminated by its transformer, and takes no more chunks'),
    );
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-source-pull */
  private relieveBackpressure(): Promise<void> {
    this.unblockWrite?.();
    return (this.pull = defer()).promise;
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-sink-write-algorithm */
  private write(chunk: unknown): Promise<unknown> {
    if (this.pull) return this.transform(chunk);
    const { promise, resolve } = defer();
    this.unblockWrite = resolve;
    return react(promise, () => (this.hasWritableFailed() ? this.failedWrite() : this.transform(chunk)));
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-controller-perform-transform */
  private transform(chunk: unknown): Promise<unknown> {
    const { methods } = this;
    // A write can arrive while cancel() is running. It fails with the error that the cancellation leaves.
    if (!methods) return react(this.finishPromise ?? settled, this.failedWrite, this.failedWrite);
    const transforming = methods.transform
      ? invoke(methods.transform, methods.transformer, chunk, this.controller)
      : invoke(this.enqueue, this, chunk);
    return react(transforming, noop, error => {
      this.error(error);
      throw error;
    });
  }

  private readonly failedWrite = (): Promise<never> => rejected(this.writableFailure?.error);

  /** https://streams.spec.whatwg.org/#transform-stream-default-sink-close-algorithm */
  private close(): Promise<void> {
    return this.finishReadable('flush', this.controller, () => this.closeReadable());
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-sink-abort-algorithm */
  private abort(reason: unknown): Promise<void> {
    return this.finishReadable('cancel', reason, () => this.errorReadable(reason));
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-source-cancel */
  private cancel(reason: unknown): Promise<void> {
    this.canEnqueue = false;
    const fail = (error: unknown): void => this.errorWritable(error);
    return this.finish('cancel', reason, fail, () => {
      if (this.hasWritableFailed() && !this.isBusy) throw this.writableFailure!.error;
      fail(reason);
    });
  }

  private finishReadable(name: 'flush' | 'cancel', argument: unknown, succeed: () => void): Promise<void> {
    const fail = (error: unknown): void => this.errorReadable(error);
    return this.finish(name, argument, fail, () => {
      if (this.readableFailure) throw this.readableFailure.error;
      succeed();
    });
  }

  /** Calls flush() or cancel(), whichever is asked for first, and then ends the other side. */
  private finish(
    name: 'flush' | 'cancel',
    argument: unknown,
    fail: (error: unknown) => void,
    succeed: () => void,
  ): Promise<void> {
    if (this.finishPromise) return this.finishPromise;
    const { promise, resolve, reject } = defer();
    this.finishPromise = promise;
    const finishing = invoke(this.methods?.[name], this.methods?.transformer, argument);
    this.methods = undefined;
    const onFailure = (error: unknown): never => {
      fail(error);
      throw error;
    };
    react(react(finishing, succeed, onFailure), resolve, reject);
    return promise;
  }

  private closeReadable(): void {
    if (!this.canEnqueue) return;
    this.canEnqueue = false;
    this.output.close();
  }

  private errorReadable(error: unknown): void {
    this.canEnqueue = false;
    this.output.error(error);
    if (this.output.desiredSize === null) this.readableFailure ??= { error };
  }

  /** https://streams.spec.whatwg.org/#transform-stream-error-writable-and-unblock-write */
  private errorWritable(error: unknown): void {
    this.methods = undefined;
    this.noteWritableFailure(error);
    this.input.error(error);
    this.unblockWrite?.();
  }

  private noteWritableFailure(error: unknown): void {
    if (!this.hasWritableFailed()) this.writableFailure = { error };
  }

  /** The signal is the only sign of an abort that is waiting for a write. */
  private hasWritableFailed(): boolean {
    const { signal } = this.input;
    if (signal?.aborted) this.writableFailure ??= { error: signal.reason };
    return !!this.writableFailure;
  }

  /** The writable side's size(), whose failure the host would not tell of. */
  private measuring(size: Callback): (chunk: unknown) => number {
    return chunk => {
      try {
        const result = +(size(chunk) as number);
        if (result >= 0 && result < Infinity) return result;
        throw outOfRange('size() must return a finite number, 0 or more');
      } catch (error) {
        this.noteWritableFailure(error);
        throw error;
      }
    };
  }

  private whileBusy(work: Promise<unknown>): Promise<void> {
    const rest = (): void => void (this.isBusy = false);
    this.isBusy = true;
    react(work, rest, rest);
    return work as Promise<void>;
  }
}
