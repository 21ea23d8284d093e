/** https://streams.spec.whatwg.org/#rs-asynciterator */
import { droppedAssert, gap } from '../assert';
import type { IterationSteps } from '../webidl/async-iterator';
import { END_OF_ITERATION } from '../webidl/async-sequence';
import { Capability, promiseResolvedWith } from '../webidl/promises';
import { ReadableStreamDefaultReader } from './classes';
import {
  ReadableStreamDefaultReaderRead,
  ReadableStreamDefaultReaderRelease,
  ReadableStreamReaderGenericCancel,
} from './readers';

/**
 * The Standard asserts that these steps never overlap and never meet a released reader. But Web IDL sets the ongoing
 * promise to null while later calls are still queued, so a call made at that moment runs beside them.
 */
export class ReadableStreamIteration implements IterationSteps {
  constructor(
    private readonly reader: ReadableStreamDefaultReader,
    private readonly preventCancel: boolean,
  ) {}

  getNextIterationResult(): Promise<unknown> {
    if (this.isReleased()) return promiseResolvedWith(END_OF_ITERATION);
    const promise = new Capability();
    ReadableStreamDefaultReaderRead(this.reader, {
      chunkSteps: chunk => promise.resolve(chunk),
      closeSteps: () => {
        this.release();
        promise.resolve(END_OF_ITERATION);
      },
      errorSteps: e => {
        this.release();
        promise.reject(e);
      },
    });
    return promise.promise;
  }

  asynchronousIteratorReturn(arg: unknown): Promise<unknown> {
    if (this.isReleased()) return promiseResolvedWith(undefined);
    droppedAssert(this.reader.readRequests.length === 0, 'iterator-overlap');
    if (!this.preventCancel) {
      const result = ReadableStreamReaderGenericCancel(this.reader, arg);
      this.release();
      return result;
    }
    this.release();
    return promiseResolvedWith(undefined);
  }

  private release(): void {
    if (!this.isReleased()) ReadableStreamDefaultReaderRelease(this.reader);
  }

  private isReleased(): boolean {
    if (this.reader.stream !== undefined) return false;
    gap('iterator-released');
    return true;
  }
}
