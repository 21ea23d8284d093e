// The writable stream's record, which stands for both the stream and its controller, and its way from write to close.

import type { SharedStreamRecord, WritableDescription } from '../protocol';
import type { Fifo } from '../queue/fifo';
import { EMPTY_QUEUE, type SizedQueue, dequeueValue, enqueueValue, measureChunk } from '../queue/sized-queue';
import { assert } from '../webidl/assert';
import { endedError } from '../webidl/errors';
import { InternalRecord, type Observer } from '../webidl/interface';
import type { Callback } from '../webidl/intrinsics';
import { type Deferred, defer, promiseOf, react, rejected, tick } from '../webidl/promises';
import { Reactions } from '../webidl/reactions';
import type { Writer } from './writer';

export const enum WritableState {
  Writable,
  Closed,
  Erroring,
  Errored,
}

/** The write, close and abort algorithms. */
export interface Sink {
  /** Must see to it that `finishWrite` or `failWrite` runs when the Standard's promise would settle. */
  writeAlgorithm(chunk: unknown): void;
  closeAlgorithm(): Promise<unknown>;
  abortAlgorithm(reason: unknown): Promise<unknown>;
  signalAbort(reason: unknown): void;
  /** Lets go of the program's callbacks. */
  clearAlgorithms(): void;
  /** The stream that this sink passes its chunks on to. */
  readonly downstream?: InternalRecord;
  /** A write would only wait for the downstream to make room. Its end wakes the stream's producer. */
  readonly backpressure?: boolean;
}

/** A pipe: it holds the lock in place of a writer, and is told directly what a program learns from promises. */
export interface Producer {
  /** Has the producer call `advanceQueue` and look for room, in a microtask. */
  wakeUp(): void;
  /** One of its writes has succeeded. Called last in a microtask, so the producer may write again at once. */
  onWritten(): void;
  /** Must not run a program's code. */
  onDestinationEnded(): void;
  readonly upstream: InternalRecord;
  /** Whether the producer will call `finishWrite`, which is due in a microtask. */
  takesOverWrite(): boolean;
}

/** https://streams.spec.whatwg.org/#pending-abort-request */
interface AbortRequest {
  outcome: Deferred;
  wasAlreadyErroring: boolean;
}

export class Writable extends InternalRecord implements SharedStreamRecord<WritableDescription> {
  state = WritableState.Writable;
  storedError: unknown = undefined;
  writer: Writer | undefined = undefined;
  producer: Producer | undefined = undefined;
  queue: SizedQueue = EMPTY_QUEUE;
  /** One for each of the first chunks in the queue. A pipe's chunks have none, and always come last. */
  writeRequests: Fifo<Deferred> | undefined = undefined;
  /** The sink's start, write or close has yet to settle. */
  isBusy = true;
  /** Kept while the close is in flight. With an empty queue, it stands for the Standard's close sentinel. */
  closeRequest: Deferred | undefined = undefined;
  abortRequest: AbortRequest | undefined = undefined;
  /** Made on first use and reused for every write. */
  afterWrite: Reactions | undefined = undefined;
  declare observer: Observer | undefined;

  constructor(
    readonly sink: Sink,
    readonly strategyHWM: number,
    public sizeOf: Callback | undefined,
  ) {
    super();
  }

  override describe(): WritableDescription {
    return {
      state: (['writable', 'closed', 'erroring', 'errored'] as const)[this.state],
      locked: isLocked(this),
      closing: !!this.closeRequest,
      queuedChunks: this.queue.length,
      desiredSize: desiredSize(this),
      busy: this.isBusy,
      error: this.storedError,
    };
  }

  neighbours(): [object | undefined, object | undefined] {
    return [this.producer?.upstream.shell, this.sink.downstream?.shell];
  }
}

export function isLocked(stream: Writable): boolean {
  return !!(stream.writer ?? stream.producer);
}

/** Whether a write would be queued rather than refused. */
export function acceptsWrites(stream: Pick<Writable, 'state' | 'closeRequest'>): boolean {
  return stream.state === WritableState.Writable && stream.closeRequest === undefined;
}

/** https://streams.spec.whatwg.org/#writable-stream-default-writer-get-desired-size */
export function desiredSize(stream: Writable): number | null {
  if (stream.state === WritableState.Writable) return stream.strategyHWM - stream.queue.totalSize;
  return stream.state === WritableState.Closed ? 0 : null;
}

/** https://streams.spec.whatwg.org/#writable-stream-default-controller-get-backpressure */
export function hasBackpressure(stream: Writable): boolean {
  return stream.strategyHWM - stream.queue.totalSize <= 0;
}

/** https://streams.spec.whatwg.org/#writable-stream-update-backpressure */
function updateBackpressure(stream: Writable): void {
  const { writer } = stream;
  if (writer === undefined || !acceptsWrites(stream)) return;
  if (hasBackpressure(stream)) writer.readyPromise.renew();
  else writer.readyPromise.resolve();
}

/** https://streams.spec.whatwg.org/#writable-stream-default-controller-clear-algorithms */
function clearAlgorithms(stream: Writable): void {
  stream.sink.clearAlgorithms();
  stream.sizeOf = undefined;
}

/** What follows the fulfilment of the start promise. */
export function finishStart(stream: Writable): void {
  stream.isBusy = false;
  // A pipe makes the first write itself, so that the sink runs in the pipe's async context and not its creator's.
  if (stream.producer) stream.producer.wakeUp();
  else advanceQueue(stream);
}

export function finishStartAfter(stream: Writable, starting: Promise<unknown>): void {
  react(
    starting,
    () => finishStart(stream),
    error => dealWithRejection(stream, error),
  );
}

/** https://streams.spec.whatwg.org/#writable-stream-default-controller-get-chunk-size */
export function chunkSize(stream: Writable, chunk: unknown): number {
  try {
    return measureChunk(stream, chunk);
  } catch (error) {
    errorWritable(stream, error);
    return 1;
  }
}

/** https://streams.spec.whatwg.org/#writable-stream-default-controller-write */
export function queueWrite(stream: Writable, chunk: unknown, size: number): void {
  assert(acceptsWrites(stream));
  try {
    enqueueValue(stream, chunk, size);
  } catch (error) {
    return errorWritable(stream, error);
  }
  updateBackpressure(stream);
  advanceQueue(stream);
}

/**
 * Whether the next write is a pipe's, and would only wait inside a transform. It waits in the queue instead, which
 * spares a microtask. Not with a size function, whose failure would show that the write was not yet in flight.
 */
function isHeldUp(stream: Writable): boolean {
  if (stream.sink.backpressure !== true || stream.producer === undefined) return false;
  return stream.sizeOf === undefined && !stream.writeRequests?.length;
}

/** https://streams.spec.whatwg.org/#writable-stream-default-controller-advance-queue-if-needed */
export function advanceQueue(stream: Writable): void {
  if (stream.isBusy === true) return;
  if (stream.state === WritableState.Writable) {
    if (stream.queue.length) {
      if (isHeldUp(stream)) return;
      stream.isBusy = true;
      stream.sink.writeAlgorithm(stream.queue.head);
    } else if (stream.closeRequest !== undefined) {
      processClose(stream, stream.closeRequest);
    }
  } else if (stream.state === WritableState.Erroring) {
    finishErroring(stream);
  }
}

function takeWriteRequest({ writeRequests }: Writable): Deferred | undefined {
  return writeRequests?.length ? writeRequests.shift() : undefined;
}

/** https://streams.spec.whatwg.org/#writable-stream-default-controller-process-write, upon fulfilment. */
export function finishWrite(stream: Writable): void {
  const request = takeWriteRequest(stream);
  stream.isBusy = false;
  request?.resolve();
  dequeueValue(stream.queue);
  updateBackpressure(stream);
  advanceQueue(stream);
  // An earlier writer's write ends in that writer's async context.
  if (request !== undefined) stream.producer?.wakeUp();
  else stream.producer?.onWritten();
}

function makeWriteReactions(stream: Writable): Reactions {
  return new Reactions(
    () => finishWrite(stream),
    error => failWrite(stream, error),
  );
}

export function writeReactions(stream: Writable): Reactions {
  return (stream.afterWrite ??= makeWriteReactions(stream));
}

/** Finishes a write that was synchronous a microtask later, as the Standard's promise would. */
export function finishWriteSoon(stream: Writable): void {
  if (!stream.producer?.takesOverWrite()) tick(writeReactions(stream).onDone);
}

/** https://streams.spec.whatwg.org/#writable-stream-default-controller-process-write, upon rejection. */
export function failWrite(stream: Writable, error: unknown): void {
  if (stream.state === WritableState.Writable) clearAlgorithms(stream);
  takeWriteRequest(stream)?.reject(error);
  dealWithRejection(stream, error);
}

/** https://streams.spec.whatwg.org/#writable-stream-close, which also refuses a second close. */
export function closeWritable(stream: Writable): Promise<void> {
  const { state } = stream;
  if (stream.closeRequest || state === WritableState.Closed || state === WritableState.Errored) {
    return rejected(endedError('close'));
  }
  const request = (stream.closeRequest = defer());
  stream.observer?.onChange();
  if (state === WritableState.Writable) stream.writer?.readyPromise.resolve();
  advanceQueue(stream);
  return request.promise;
}

/** https://streams.spec.whatwg.org/#writable-stream-default-controller-process-close */
function processClose(stream: Writable, request: Deferred): void {
  stream.isBusy = true;
  const closing = stream.sink.closeAlgorithm();
  clearAlgorithms(stream);
  react(
    closing,
    () => {
      request.resolve();
      stream.abortRequest?.outcome.resolve();
      stream.closeRequest = stream.abortRequest = stream.storedError = undefined;
      stream.isBusy = false;
      stream.state = WritableState.Closed;
      stream.observer?.onChange();
      stream.writer?.closedPromise.resolve();
    },
    error => {
      request.reject(error);
      stream.abortRequest?.outcome.reject(error);
      stream.closeRequest = stream.abortRequest = undefined;
      dealWithRejection(stream, error);
    },
  );
}

/** https://streams.spec.whatwg.org/#writable-stream-abort */
export function abortWritable(stream: Writable, reason: unknown): Promise<void> {
  const hasEnded = (): boolean => stream.state === WritableState.Closed || stream.state === WritableState.Errored;
  if (!hasEnded()) stream.sink.signalAbort(reason);
  // The signal's listeners may have ended it.
  if (hasEnded()) return promiseOf();
  let request = stream.abortRequest;
  if (!request) {
    const wasAlreadyErroring = stream.state === WritableState.Erroring;
    request = stream.abortRequest = { outcome: defer(), wasAlreadyErroring };
    if (!wasAlreadyErroring) startErroring(stream, reason);
  }
  return request.outcome.promise;
}

/** https://streams.spec.whatwg.org/#writable-stream-default-controller-error-if-needed */
export function errorWritable(stream: Writable, error: unknown): void {
  if (stream.state !== WritableState.Writable) return;
  clearAlgorithms(stream);
  startErroring(stream, error);
}

/** https://streams.spec.whatwg.org/#writable-stream-deal-with-rejection, for the operation that was in flight. */
export function dealWithRejection(stream: Writable, error: unknown): void {
  stream.isBusy = false;
  if (stream.state !== WritableState.Writable) return finishErroring(stream);
  // The Standard keeps calling size() after a failed start(), but has no more use for the sink.
  stream.sink.clearAlgorithms();
  startErroring(stream, error);
}

/** https://streams.spec.whatwg.org/#writable-stream-start-erroring */
function startErroring(stream: Writable, reason: unknown): void {
  assert(stream.state === WritableState.Writable);
  stream.state = WritableState.Erroring;
  stream.storedError = reason;
  stream.observer?.onChange();
  stream.writer?.readyPromise.reject(() => reason);
  if (!stream.isBusy) finishErroring(stream);
}

/** https://streams.spec.whatwg.org/#writable-stream-finish-erroring */
function finishErroring(stream: Writable): void {
  assert(stream.state === WritableState.Erroring && !stream.isBusy);
  const { storedError, abortRequest } = stream;
  stream.state = WritableState.Errored;
  stream.queue = EMPTY_QUEUE;
  stream.observer?.onChange();
  while (stream.writeRequests?.length) stream.writeRequests.shift().reject(storedError);
  stream.abortRequest = undefined;
  stream.producer?.onDestinationEnded();

  const rejectCloseAndClosed = (): void => {
    stream.closeRequest?.reject(storedError);
    stream.closeRequest = undefined;
    stream.writer?.rejectClosed(storedError);
  };
  const failAbort = (error: unknown): void => {
    abortRequest?.outcome.reject(error);
    rejectCloseAndClosed();
  };
  if (!abortRequest || abortRequest.wasAlreadyErroring) return failAbort(storedError);
  const aborting = stream.sink.abortAlgorithm(storedError);
  clearAlgorithms(stream);
  react(
    aborting,
    () => {
      abortRequest.outcome.resolve();
      rejectCloseAndClosed();
    },
    failAbort,
  );
}
