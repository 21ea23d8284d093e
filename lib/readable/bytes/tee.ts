import type { ReadRequest } from '../../protocol';
import { type ByteRange, cloneRange, toByteRange } from '../../webidl/buffers';
import { tick } from '../../webidl/promises';
import { nest } from '../nesting';
import { canCloseOrEnqueue } from '../stream';
import { Tee } from '../tee';
import { closeBytes, enqueueBytes, respondInternal } from './controller';
import { readInto } from './pull-into';
import { ByteReadable, unfilledRange } from './stream';

/**
 * https://streams.spec.whatwg.org/#abstract-opdef-readablebytestreamtee
 * No program can reach a buffer on its way to a branch, so nothing is transferred here.
 */
export class ByteTee extends Tee<ByteReadable> implements ReadRequest {
  /** The branch that is served first: the one whose buffer is being read into, or else branch 1. */
  private leader = this.branches[0];
  /** The branch to read for next. Branch 1 wins if both have asked. */
  private readAgainFor: ByteReadable | undefined = undefined;

  constructor(stream: ByteReadable) {
    super(stream, source => new ByteReadable(source, 0));
  }

  protected pullFor(branch: ByteReadable): void {
    if (!this.isReading) {
      this.isReading = true;
      nest(() => this.readFor(branch));
    } else if (this.readAgainFor !== this.branches[0]) {
      this.readAgainFor = branch;
    }
  }

  chunkSteps(chunk: unknown): void {
    // Errors take a microtask to reach the branches, and a chunk must not overtake one.
    tick(() => this.deliver(toByteRange(chunk)));
  }

  closeSteps(chunk?: unknown): void {
    nest(() => {
      const { leader } = this;
      const follower = this.follower();
      const { isBYOB } = this.reader;
      this.isReading = false;
      closeBranch(leader);
      closeBranch(follower);
      // A BYOB read ends without a view only when the stream was cancelled.
      if (chunk || !isBYOB) {
        endPullIntos(leader, chunk);
        endPullIntos(follower);
      }
      this.finish();
    });
  }

  private follower(): ByteReadable {
    return this.branches[this.leader === this.branches[0] ? 1 : 0];
  }

  private readFor(branch: ByteReadable): void {
    const pullInto = branch.pullIntos.head;
    if (this.reader.isBYOB !== !!pullInto) {
      this.reader.releaseLock();
      this.reader = this.acquireReader(!!pullInto);
      this.forwardError();
    }
    this.leader = pullInto ? branch : this.branches[0];
    if (pullInto) readInto(this.stream, unfilledRange(pullInto), Uint8Array, 1, this, false);
    else this.reader.read(this);
  }

  private deliver(range: ByteRange): void {
    const { leader } = this;
    const follower = this.follower();
    const { isBYOB } = this.reader;
    this.readAgainFor = undefined;
    let copy = range;
    try {
      if (canCloseOrEnqueue(follower) && (isBYOB || canCloseOrEnqueue(leader))) copy = cloneRange(range);
    } catch (error) {
      this.errorBranches(error);
      return this.cancelSource(error);
    }
    if (!isBYOB) enqueueBytes(leader, range);
    else if (leader.pullIntos.length) respondInternal(leader, range.buffer, range.byteLength);
    enqueueBytes(follower, copy);
    this.isReading = false;
    if (this.readAgainFor) this.pullFor(this.readAgainFor);
  }
}

export function closeBranch(branch: ByteReadable): void {
  try {
    closeBytes(branch);
  } catch {
    // The branch was partway through an element and is now errored, which is no concern of the source's.
  }
}

/** Hands a closed branch's buffers back to its reads. `emptyView` holds the buffer that was lent to the source. */
export function endPullIntos(branch: ByteReadable, emptyView?: unknown): void {
  const first = branch.pullIntos.head;
  if (first) respondInternal(branch, (emptyView ? toByteRange(emptyView) : first).buffer, 0);
}
