import { DefaultReadable, enqueueChunk, requestClose } from '../readable/default-controller';
import {
  ReadableState,
  type Source,
  canCloseOrEnqueue,
  errorReadable,
  finishPull,
  isPiped,
  finishPullSoon,
  shouldCallPull,
} from '../readable/stream';
import { endedError, invalidState } from '../webidl/errors';
import { InternalRecord } from '../webidl/interface';
import { type Callback, bind, call, isObject, noop } from '../webidl/intrinsics';
import { type Deferred, defer, invoke, invokeStart, park, react, tick } from '../webidl/promises';
import { Reactions } from '../webidl/reactions';
import {
  type Sink,
  Writable,
  WritableState,
  dealWithRejection,
  errorWritable,
  failWrite,
  finishStart,
  finishWrite,
  finishWriteSoon,
} from '../writable/stream';

/** The sink of one stream and the source of another. Its shell is the controller that the transformer is given. */
export class Transform extends InternalRecord implements Source, Sink {
  /** The writable side. */
  readonly upstream: Writable;
  /** The readable side. */
  readonly downstream: DefaultReadable;
  backpressure = true;
  // These two stand for the reactions to the Standard's [[backpressureChangePromise]].
  private isPullWaiting = false;
  private wakeWrite: (() => void) | undefined = undefined;
  /** How many of the promises between transform() and the writable side have yet to settle. */
  private ticksLeft = 0;
  private finishPromise: Deferred | undefined = undefined;
  // Made on first use and reused for every chunk.
  private onResume: (() => void) | undefined = undefined;
  private afterTransform: Reactions | undefined = undefined;

  constructor(
    private transformer: object | undefined,
    private transformMethod: Callback | undefined,
    private flushMethod: Callback | undefined,
    private cancelMethod: Callback | undefined,
    writableHighWaterMark: number,
    writableSize: Callback | undefined,
    readableHighWaterMark: number,
    readableSize: Callback | undefined,
  ) {
    super();
    this.upstream = new Writable(this, writableHighWaterMark, writableSize);
    this.downstream = new DefaultReadable(this, readableHighWaterMark, readableSize);
  }

  /** Calls the transformer's start(). Both sides adopt its promise, which takes two ticks more than reacting to it. */
  runStart(startMethod: Callback | undefined): void {
    const { downstream: readable, upstream: writable } = this;
    let started: Promise<unknown> | undefined = undefined;
    const onStarted = (): void => {
      finishStart(writable);
      finishPull(readable);
    };
    const onFailed = (error: unknown): void => {
      dealWithRejection(writable, error);
      errorReadable(readable, error);
      this.releaseTransformer();
    };
    tick(() => void (started && react(react(started, noop), onStarted, onFailed)));
    started = invokeStart(startMethod, this.transformer, this.shell);
  }

  /** Neither side ends without the transformer hearing of it, and it is let go of then. */
  clearAlgorithms(): void {}

  /** A transformer has no signal. */
  signalAbort(): void {}

  /** https://streams.spec.whatwg.org/#transform-stream-default-controller-enqueue */
  enqueue(chunk: unknown): void {
    const readable = this.downstream;
    if (!canCloseOrEnqueue(readable)) throw endedError('enqueue into', 'Unable to enqueue');
    try {
      enqueueChunk(readable, chunk);
    } catch (error) {
      this.errorWritableSide(error);
      throw readable.storedError;
    }
    if (shouldCallPull(readable) === this.backpressure) this.setBackpressure(true);
  }

  /** https://streams.spec.whatwg.org/#transform-stream-error */
  errorBothSides(error: unknown): void {
    errorReadable(this.downstream, error);
    this.errorWritableSide(error);
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-controller-terminate */
  terminate(): void {
    requestClose(this.downstream);
    this.errorWritableSide(
      invalidState('TransformStream has been terminated by its transformer, and takes no more chunks'),
    );
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-source-pull */
  pullAlgorithm(): void {
    this.setBackpressure(false);
    this.isPullWaiting = true;
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-source-cancel */
  cancelAlgorithm(reason: unknown): Promise<void> {
    const writable = this.upstream;
    const fail = (error: unknown): void => this.errorWritableSide(error);
    return this.finishWith(this.cancelMethod, reason, fail, () => {
      if (writable.state === WritableState.Errored) throw writable.storedError;
      fail(reason);
    });
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-sink-write-algorithm */
  writeAlgorithm(chunk: unknown): void {
    if (this.backpressure === true) this.wakeWrite = park((this.onResume ??= bind(this.resumeWrite, this)));
    else this.performTransform(chunk, 2);
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-sink-close-algorithm */
  closeAlgorithm(): Promise<void> {
    return this.finishReadableWith(this.flushMethod, this.shell, () => requestClose(this.downstream));
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-sink-abort-algorithm */
  abortAlgorithm(reason: unknown): Promise<void> {
    return this.finishReadableWith(this.cancelMethod, reason, () => errorReadable(this.downstream, reason));
  }

  /** https://streams.spec.whatwg.org/#transform-stream-set-backpressure */
  private setBackpressure(backpressure: boolean): void {
    const { wakeWrite } = this;
    this.backpressure = backpressure;
    if (wakeWrite !== undefined) {
      this.wakeWrite = undefined;
      wakeWrite();
    } else if (backpressure === false && this.upstream.queue.length && this.upstream.isBusy === false) {
      this.upstream.producer?.wakeUp();
    }
    if (this.isPullWaiting === true) {
      this.isPullWaiting = false;
      // A pipe could read again at once, so it does not have to wait for the pull's promise.
      if (backpressure === true && isPiped(this.downstream)) finishPull(this.downstream);
      else finishPullSoon(this.downstream);
    }
  }

  private resumeWrite(): void {
    const writable = this.upstream;
    if (writable.state === WritableState.Erroring) this.failWriteAfter(1, writable.storedError);
    else this.performTransform(writable.queue.head, 3);
  }

  /**
   * https://streams.spec.whatwg.org/#transform-stream-default-controller-perform-transform
   * In the Standard the outcome reaches the writable side through a chain of `ticks` promises. A pipe waits for one.
   */
  private performTransform(chunk: unknown, ticks: number): void {
    const writable = this.upstream;
    this.ticksLeft = writable.producer !== undefined ? 1 : ticks;
    if (!this.transformer) return this.refuseWrite();
    try {
      const { transformMethod } = this;
      const result =
        transformMethod !== undefined
          ? call(transformMethod, this.transformer, chunk, this.shell)
          : this.enqueue(chunk);
      if (isObject(result)) this.reactions().followResult(result, writable.producer !== undefined);
      else if (writable.producer !== undefined) finishWriteSoon(writable);
      else tick(this.reactions().onDone);
    } catch (error) {
      this.reactions().followError(error);
    }
  }

  private reactions(): Reactions {
    return (this.afterTransform ??= new Reactions(bind(this.countTick, this), bind(this.failTransform, this)));
  }

  private countTick(): void {
    if (--this.ticksLeft) tick(this.reactions().onDone);
    else finishWrite(this.upstream);
  }

  private failTransform(error: unknown): void {
    this.errorBothSides(error);
    this.failWriteAfter(this.ticksLeft - 1, error);
  }

  /**
   * A write can arrive while cancel() is still running, and the Standard would then call the algorithm it has cleared.
   * The write waits, and fails with the error that the cancellation leaves on the writable side.
   */
  private refuseWrite(): void {
    const fail = (): void => this.failWriteAfter(this.ticksLeft - 1, this.upstream.storedError);
    react(this.finishPromise!.promise, fail, fail);
  }

  private failWriteAfter(ticks: number, error: unknown): void {
    tick(() => (ticks > 1 ? this.failWriteAfter(ticks - 1, error) : failWrite(this.upstream, error)));
  }

  /** https://streams.spec.whatwg.org/#transform-stream-default-controller-clear-algorithms */
  private releaseTransformer(): void {
    this.transformer = this.transformMethod = this.flushMethod = this.cancelMethod = undefined;
  }

  /** https://streams.spec.whatwg.org/#transform-stream-error-writable-and-unblock-write */
  private errorWritableSide(error: unknown): void {
    this.releaseTransformer();
    errorWritable(this.upstream, error);
    if (this.backpressure) this.setBackpressure(false);
  }

  private finishReadableWith(method: Callback | undefined, argument: unknown, succeed: () => void): Promise<void> {
    const readable = this.downstream;
    const fail = (error: unknown): void => errorReadable(readable, error);
    return this.finishWith(method, argument, fail, () => {
      if (readable.state === ReadableState.Errored) throw readable.storedError;
      succeed();
    });
  }

  /** Calls flush() or cancel(), whichever is asked for first, and then ends the other side. */
  private finishWith(
    method: Callback | undefined,
    argument: unknown,
    fail: (error: unknown) => void,
    /** Throws the other side's error if it has one. */
    succeed: () => void,
  ): Promise<void> {
    if (this.finishPromise) return this.finishPromise.promise;
    const finished = (this.finishPromise = defer());
    const finishing = invoke(method, this.transformer, argument);
    this.releaseTransformer();
    react(
      finishing,
      () => {
        try {
          succeed();
          finished.resolve();
        } catch (error) {
          finished.reject(error);
        }
      },
      error => {
        fail(error);
        finished.reject(error);
      },
    );
    return finished.promise;
  }
}
