// https://streams.spec.whatwg.org/#rs-asynciterator
// https://webidl.spec.whatwg.org/#js-asynchronous-iterator-prototype-object

import type { ReadRequest } from '../protocol';
import { InternalRecord } from '../webidl/interface';
import { isObject } from '../webidl/intrinsics';
import { Deferred, adopt, promiseOf, react, settled } from '../webidl/promises';
import type { Reader } from './reader';
import { cancelReadable } from './stream';

type Result = IteratorResult<unknown>;

/** Has no prototype, so resolving a promise with it cannot run a `then` getter. */
const END_OF_ITERATION: object = Object.create(null);

class IteratorRead extends Deferred<unknown> implements ReadRequest {
  constructor(private readonly reader: Reader) {
    super();
  }

  chunkSteps(chunk: unknown): void {
    // A chunk that is itself a promise has to be adopted by a new one.
    if (isObject(chunk)) this.get();
    this.resolve(chunk);
  }

  closeSteps(): void {
    this.reader.releaseLock();
    this.resolve(END_OF_ITERATION);
  }

  errorSteps(error: unknown): void {
    this.reader.releaseLock();
    this.reject(error);
  }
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
    const { reader } = this;
    const request = new IteratorRead(reader);
    // Web IDL lets a call overtake queued ones, which can then find the reader released.
    if (reader.stream) reader.read(request);
    else request.closeSteps();
    return react(request.get(), this.onChunk, this.onFailure);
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

/** Runs `steps` once `promise` has settled, either way. */
function after<T>(promise: Promise<unknown>, steps: () => Promise<T>): Promise<T> {
  const result = new Deferred<T>();
  const run = (): void => adopt(result, steps());
  react(promise, run, run);
  return result.get();
}
