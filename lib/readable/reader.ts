import type { ReadRequest, SharedReaderRecord, SharedRecord } from '../protocol';
import { Fifo } from '../queue/fifo';
import { assert } from '../webidl/assert';
import { lockedError, releasedError, withCode } from '../webidl/errors';
import { InternalRecord } from '../webidl/interface';
import { LazyPromise } from '../webidl/lazy-promise';
import { type Readable, ReadableState, hasQueuedChunk, markDisturbed } from './stream';

/** A pipe or a tee: it is told directly what a program learns from `closed`. */
export interface Consumer {
  /** The stream has just closed or errored. Must not run a program's code. */
  onSourceEnded(): void;
  /** Where a pipe writes to. A tee has none. */
  readonly downstream?: SharedRecord;
  /** Whether a pipe will call `finishPull`, which is due now or in a microtask. */
  takesOverPull?(isDue: boolean): boolean;
}

const getReleasedError = (): TypeError => releasedError('reader');

/** The lock on a readable stream, and the reads waiting on it. */
export class Reader extends InternalRecord implements SharedReaderRecord {
  stream: Readable | undefined;
  requests = new Fifo<ReadRequest>();
  /** Made when a program first asks for `closed`. */
  private closedPromise: LazyPromise | undefined = undefined;

  /** https://streams.spec.whatwg.org/#readable-stream-reader-generic-initialize */
  constructor(
    stream: Readable,
    readonly isBYOB: boolean,
    readonly consumer?: Consumer,
  ) {
    super();
    if (stream.reader) throw lockedError('reader');
    if (isBYOB && !stream.isBytes())
      throw withCode(new TypeError("A BYOB reader needs a stream made with type: 'bytes'"), 'INVALID_ARG_VALUE');
    this.stream = stream;
    stream.reader = this;
    stream.observer?.onChange();
  }

  override describe(): object {
    return { stream: this.stream?.shell };
  }

  getClosed(): Promise<void> {
    if (!this.closedPromise) {
      this.closedPromise = new LazyPromise();
      this.updateClosed();
    }
    return this.closedPromise.get();
  }

  /** https://streams.spec.whatwg.org/#readable-stream-default-reader-read */
  read(request: ReadRequest): void {
    const { stream } = this;
    assert(stream && !this.isBYOB);
    markDisturbed(stream);
    if (hasQueuedChunk(stream)) request.chunkSteps(stream.takeChunk());
    else if (stream.state === ReadableState.Readable) stream.addRequest(request);
    else if (stream.state === ReadableState.Closed) request.closeSteps();
    else request.errorSteps(stream.storedError);
  }

  /** https://streams.spec.whatwg.org/#abstract-opdef-readablestreamdefaultreaderrelease */
  releaseLock(): void {
    const { stream } = this;
    if (!stream) return;
    stream.releaseSteps();
    this.stream = stream.reader = undefined;
    stream.observer?.onChange();
    this.updateClosed();
    if (this.requests.length) this.errorRequests(getReleasedError());
  }

  reportEnd(): void {
    this.updateClosed();
    this.consumer?.onSourceEnded();
  }

  /** Removes the waiting reads. Their steps can run a program's code, which must find none left. */
  takeRequests(): Fifo<ReadRequest> {
    const { requests } = this;
    if (requests.length) this.requests = new Fifo();
    return requests;
  }

  closeRequests(): void {
    for (const requests = this.takeRequests(); requests.length;) requests.shift().closeSteps();
  }

  errorRequests(error: unknown): void {
    for (const requests = this.takeRequests(); requests.length;) requests.shift().errorSteps(error);
  }

  private updateClosed(): void {
    const { stream, closedPromise } = this;
    if (!closedPromise) return;
    if (!stream) closedPromise.reject(getReleasedError);
    else if (stream.state === ReadableState.Closed) closedPromise.resolve();
    else if (stream.state === ReadableState.Errored) closedPromise.reject(() => stream.storedError);
  }
}
