// https://streams.spec.whatwg.org/#rs-asynciterator
// https://webidl.spec.whatwg.org/#js-asynchronous-iterator-prototype-object

import type { ReadRequest } from '../protocol';
import { InternalRecord } from '../webidl/interface';
import { create } from '../webidl/intrinsics';
import { after, defer, promiseOf, react, resolvedWith, settled } from '../webidl/promises';
import type { Reader } from './reader';
import { cancelReadable, hasQueuedChunk, readQueuedChunk } from './stream';

type Result = IteratorResult<unknown>;

/** Has no prototype, so resolving a promise with it cannot run a `then` getter. */
const END_OF_ITERATION: object = create(null);

class IteratorRead implements ReadRequest {
  constructor(
    private readonly reader: Reader,
    readonly chunkSteps: (chunk: unknown) => void,
    private readonly reject: (error: unknown) => void,
  ) {}

  closeSteps(): void {
    this.reader.releaseLock();
    this.chunkSteps(END_OF_ITERATION);
  }

  errorSteps(error: unknown): void {
    this.reader.releaseLock();
    this.reject(error);
  }
}

/** https://streams.spec.whatwg.org/#rs-asynciterator-prototype-next */
function readNext(reader: Reader): Promise<unknown> {
  const { stream } = reader;
  // Web IDL lets a call overtake queued ones, which can then find the reader released.
  if (!stream) return promiseOf(END_OF_ITERATION);
  if (hasQueuedChunk(stream)) return resolvedWith(readQueuedChunk(stream));
  const { promise, resolve, reject } = defer<unknown>();
  reader.read(new IteratorRead(reader, resolve, reject));
  return promise;
}

export class StreamIterator extends InternalRecord {
  private ongoing: Promise<unknown> | undefined = undefined;
  private isFinished = false;

  constructor(
    private readonly reader: Reader,
    private readonly preventCancel: boolean,
  ) {
    super();
  }

  next(): Promise<Result> {
    return (this.ongoing = this.ongoing ? after(this.ongoing, this.nextSteps) : this.nextSteps());
  }

  return(value: unknown): Promise<Result> {
    const returnSteps = (): Promise<unknown> => {
      const { reader, isFinished } = this;
      this.isFinished = true;
      if (isFinished) return settled;
      const result = reader.stream && !this.preventCancel ? cancelReadable(reader.stream, value) : settled;
      reader.releaseLock();
      return result;
    };
    this.ongoing = this.ongoing ? after(this.ongoing, returnSteps) : returnSteps();
    return react(this.ongoing, () => ({ value, done: true }));
  }

  private readonly nextSteps = (): Promise<Result> => {
    if (this.isFinished) return promiseOf<Result>({ value: undefined, done: true });
    return react(readNext(this.reader), this.onChunk, this.onFailure);
  };

  private readonly onChunk = (chunk: unknown): Result => {
    this.ongoing = undefined;
    if (chunk !== END_OF_ITERATION) return { value: chunk, done: false };
    this.isFinished = true;
    return { value: undefined, done: true };
  };

  private readonly onFailure = (error: unknown): never => {
    this.ongoing = undefined;
    this.isFinished = true;
    throw error;
  };
}
