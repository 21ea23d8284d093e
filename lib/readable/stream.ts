// What default and byte streams have in common. One record stands for both the stream and its controller.

import type { ReadRequest, ReadableDescription, SharedStreamRecord } from '../protocol';
import { EMPTY_QUEUE, type SizedQueue } from '../queue/sized-queue';
import { assert } from '../webidl/assert';
import { InternalRecord, type Observer } from '../webidl/interface';
import { type Callback, noop } from '../webidl/intrinsics';
import { promiseOf, react, rejected, tick } from '../webidl/promises';
import { Reactions } from '../webidl/reactions';
import type { Reader } from './reader';

export const enum ReadableState {
  Readable,
  Closed,
  Errored,
}

/** The Standard's [[started]], [[pulling]] and [[pullAgain]]. */
const enum PullState {
  Starting,
  Idle,
  Pulling,
  PullAgain,
}

/** The pull and cancel algorithms. */
export interface Source {
  /** Must see to it that `finishPull` runs when the Standard's promise would fulfil, or error the stream. */
  pullAlgorithm(stream: Readable): void;
  cancelAlgorithm(reason: unknown): Promise<unknown>;
  /** Lets go of the program's callbacks. */
  clearAlgorithms(): void;
  /** The stream whose chunks this source passes on. */
  readonly upstream?: InternalRecord;
}

export abstract class Readable<Entry = unknown>
  extends InternalRecord
  implements SharedStreamRecord<ReadableDescription>
{
  state = ReadableState.Readable;
  storedError: unknown = undefined;
  reader: Reader | undefined = undefined;
  disturbed = false;
  queue: SizedQueue<Entry> = EMPTY_QUEUE;
  closeRequested = false;
  pullState = PullState.Starting;
  /** Made on first use and reused for every pull. */
  afterPull: Reactions | undefined = undefined;
  declare observer: Observer | undefined;

  constructor(
    public source: Source | undefined,
    public strategyHWM: number,
    public sizeOf: Callback | undefined,
  ) {
    super();
  }

  /** The controller's pull steps when a chunk is queued. */
  abstract takeChunk(): unknown;

  /** The first queued chunk, which stays queued. */
  abstract peekChunk(): unknown;

  /** Puts a chunk that a read request has just been given into the empty queue. */
  abstract keepChunk(chunk: unknown): void;

  /** The controller's pull steps when none is queued. */
  addRequest(request: ReadRequest): void {
    this.reader!.requests.push(request);
    callPullIfNeeded(this);
  }

  releaseSteps(): void {}

  /** Drops everything that is waiting to be read. */
  resetQueue(): void {
    this.queue = EMPTY_QUEUE;
  }

  isBytes(): boolean {
    return false;
  }

  override describe(): ReadableDescription {
    return {
      state: (['readable', 'closed', 'errored'] as const)[this.state],
      locked: !!this.reader,
      supportsBYOB: this.isBytes(),
      disturbed: this.disturbed,
      closing: this.closeRequested && this.state === ReadableState.Readable,
      queuedChunks: this.queue.length,
      desiredSize: desiredSize(this),
      pendingReads: pendingReads(this),
      busy: this.state === ReadableState.Readable && this.pullState !== PullState.Idle,
      error: this.storedError,
    };
  }

  neighbours(): [object | undefined, object | undefined] {
    return [this.source?.upstream?.shell, this.reader?.consumer?.downstream?.shell];
  }
}

/** https://streams.spec.whatwg.org/#readable-stream-get-num-read-requests, for either kind of reader. */
export function pendingReads({ reader }: Readable): number {
  return reader !== undefined ? reader.requests.length : 0;
}

export function hasQueuedChunk(stream: Readable): boolean {
  return stream.queue.length > 0 && stream.state === ReadableState.Readable;
}

export function markDisturbed(stream: Readable): void {
  if (stream.disturbed === true) return;
  stream.disturbed = true;
  stream.observer?.onChange();
}

/** A read that needs no request, because `hasQueuedChunk`. */
export function readQueuedChunk(stream: Readable): unknown {
  markDisturbed(stream);
  return stream.takeChunk();
}

/** https://streams.spec.whatwg.org/#readable-stream-default-controller-get-desired-size */
export function desiredSize(stream: Readable): number | null {
  if (stream.state === ReadableState.Readable) return stream.strategyHWM - stream.queue.totalSize;
  return stream.state === ReadableState.Closed ? 0 : null;
}

/** https://streams.spec.whatwg.org/#readable-stream-default-controller-can-close-or-enqueue */
export function canCloseOrEnqueue(stream: Readable): boolean {
  return stream.state === ReadableState.Readable && stream.closeRequested === false;
}

/** https://streams.spec.whatwg.org/#readable-stream-default-controller-should-call-pull */
export function shouldCallPull(stream: Readable): boolean {
  return (
    canCloseOrEnqueue(stream) &&
    stream.pullState !== PullState.Starting &&
    (pendingReads(stream) > 0 || stream.strategyHWM - stream.queue.totalSize > 0)
  );
}

/** https://streams.spec.whatwg.org/#readable-stream-default-controller-call-pull-if-needed */
export function callPullIfNeeded(stream: Readable): void {
  if (!shouldCallPull(stream)) return;
  if (stream.pullState === PullState.Idle) {
    stream.pullState = PullState.Pulling;
    stream.source!.pullAlgorithm(stream);
  } else {
    stream.pullState = PullState.PullAgain;
  }
}

/** What follows the fulfilment of the start or pull promise. */
export function finishPull(stream: Readable): void {
  const pullAgain = stream.pullState !== PullState.Pulling;
  stream.pullState = PullState.Idle;
  if (pullAgain) callPullIfNeeded(stream);
}

function makePullReactions(stream: Readable): Reactions {
  return new Reactions(
    () => stream.reader?.consumer?.takesOverPull?.(true) || finishPull(stream),
    error => errorReadable(stream, error),
  );
}

export function pullReactions(stream: Readable): Reactions {
  return (stream.afterPull ??= makePullReactions(stream));
}

/** Finishes a pull that was synchronous a microtask later, as the Standard's promise would. */
export function finishPullSoon(stream: Readable): void {
  if (!stream.reader?.consumer?.takesOverPull?.(false)) tick(pullReactions(stream).onDone);
}

/** Keeps no callbacks, which a stream that is never pulled would have no more use for. */
export function finishStartAfter(stream: Readable, starting: Promise<unknown>): void {
  const finish = (): void => finishPull(stream);
  react(
    starting,
    // A face starts just after its record. A read that waits there must come first, or the source is pulled twice.
    () => (stream.observer?.isTaken() ? void tick(finish) : finish()),
    error => errorReadable(stream, error),
  );
}

export function isPiped({ reader }: Readable): boolean {
  return reader?.consumer?.downstream !== undefined;
}

/** https://streams.spec.whatwg.org/#readable-stream-default-controller-clear-algorithms */
function clearAlgorithms(stream: Readable): void {
  stream.source?.clearAlgorithms();
  stream.source = stream.sizeOf = undefined;
}

/** https://streams.spec.whatwg.org/#readable-stream-close */
function markClosed(stream: Readable): void {
  assert(stream.state === ReadableState.Readable);
  stream.state = ReadableState.Closed;
  stream.observer?.onChange();
  const { reader } = stream;
  reader?.reportEnd();
  if (reader && !reader.isBYOB) reader.closeRequests();
}

/** Closes a stream whose source has finished and whose queue is empty. */
export function finishClosing(stream: Readable): void {
  clearAlgorithms(stream);
  markClosed(stream);
}

/** https://streams.spec.whatwg.org/#readable-byte-stream-controller-handle-queue-drain */
export function handleQueueDrain(stream: Readable): void {
  if (stream.closeRequested === true && !stream.queue.length) finishClosing(stream);
  else callPullIfNeeded(stream);
}

/** https://streams.spec.whatwg.org/#readable-stream-default-controller-error */
export function errorReadable(stream: Readable, error: unknown): void {
  if (stream.state !== ReadableState.Readable) return;
  stream.resetQueue();
  clearAlgorithms(stream);
  stream.state = ReadableState.Errored;
  stream.storedError = error;
  stream.observer?.onChange();
  stream.reader?.reportEnd();
  stream.reader?.errorRequests(error);
}

/** https://streams.spec.whatwg.org/#readable-stream-cancel */
export function cancelReadable(stream: Readable, reason: unknown): Promise<void> {
  markDisturbed(stream);
  if (stream.state === ReadableState.Closed) return promiseOf();
  if (stream.state === ReadableState.Errored) return rejected(stream.storedError);
  markClosed(stream);
  if (stream.reader?.isBYOB) stream.reader.closeRequests();
  stream.resetQueue();
  const cancelled = stream.source!.cancelAlgorithm(reason);
  clearAlgorithms(stream);
  return react(cancelled, noop);
}
