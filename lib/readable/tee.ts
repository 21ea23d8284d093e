// What the default tee and the byte tee share: the branches, their cancellation, and the passing on of errors.

import { noop } from '../webidl/intrinsics';
import { defer, adopt, tick } from '../webidl/promises';
import { nest } from './nesting';
import { Reader } from './reader';
import { type Readable, ReadableState, type Source, cancelReadable, errorReadable, finishPullSoon } from './stream';

export abstract class Tee<Stream extends Readable> {
  reader: Reader;
  readonly branches: [Stream, Stream];
  /** A read is under way, or its chunk has yet to reach the branches. */
  protected isReading = false;
  private cancelCount = 0;
  private readonly cancelReasons: unknown[] = [undefined, undefined];
  private readonly cancelled = defer();

  constructor(
    protected readonly stream: Stream,
    createBranch: (source: Source) => Stream,
  ) {
    this.reader = this.acquireReader(false);
    const makeBranch = (index: number): Stream => {
      const branch = createBranch({
        pullAlgorithm: () => {
          this.pullFor(branch);
          finishPullSoon(branch);
        },
        cancelAlgorithm: reason => this.cancelBranch(index, reason),
        clearAlgorithms: noop,
        upstream: stream,
      });
      finishPullSoon(branch);
      return branch;
    };
    this.branches = [makeBranch(0), makeBranch(1)];
    this.forwardError();
  }

  protected abstract pullFor(branch: Stream): void;

  protected acquireReader(isBYOB: boolean): Reader {
    return new Reader(this.stream, isBYOB, this);
  }

  onSourceEnded(): void {
    this.forwardError();
  }

  /** Read request steps; the error itself reaches the branches through `forwardError`. */
  errorSteps(): void {
    this.isReading = false;
  }

  protected forwardError(): void {
    const { reader, stream } = this;
    if (stream.state !== ReadableState.Errored) return;
    tick(() => {
      if (reader !== this.reader) return;
      this.errorBranches(stream.storedError);
      this.finish();
    });
  }

  protected errorBranches(error: unknown): void {
    errorReadable(this.branches[0], error);
    errorReadable(this.branches[1], error);
  }

  /** The stream has ended by itself, so a branch that was cancelled need not wait for the other. */
  protected finish(): void {
    if (this.cancelCount < 2) this.cancelled.resolve();
  }

  protected cancelSource(reason: unknown): void {
    nest(() => adopt(this.cancelled, cancelReadable(this.stream, reason)));
  }

  private cancelBranch(index: number, reason: unknown): Promise<void> {
    this.cancelReasons[index] = reason;
    if (++this.cancelCount === 2) this.cancelSource(this.cancelReasons);
    return this.cancelled.promise;
  }
}
