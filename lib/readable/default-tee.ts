import type { ReadRequest, SharedReadableRecord } from '../protocol';
import { tick } from '../webidl/promises';
import { DefaultReadable, enqueueChunk, requestClose } from './default-controller';
import { nest } from './nesting';
import { canCloseOrEnqueue } from './stream';
import { Tee } from './tee';

/**
 * https://streams.spec.whatwg.org/#abstract-opdef-readablestreamdefaulttee
 * A cancelled branch is closed, and ignores chunks without being asked whether it was cancelled.
 */
export class DefaultTee extends Tee<DefaultReadable> implements ReadRequest {
  private readAgain = false;
  private heldChunk: unknown = undefined;
  private readonly clone = (this.stream as SharedReadableRecord).cloneForBranch2;
  private readonly readNext = (): void => this.reader.read(this);

  constructor(stream: DefaultReadable) {
    super(stream, source => new DefaultReadable(source, 1, undefined));
  }

  protected pullFor(): void {
    if (this.isReading === true) {
      this.readAgain = true;
    } else {
      this.isReading = true;
      nest(this.readNext);
    }
  }

  chunkSteps(chunk: unknown): void {
    this.heldChunk = chunk;
    // Errors take a microtask to reach the branches, and a chunk must not overtake one.
    tick(this.deliver);
  }

  closeSteps(): void {
    nest(() => {
      this.isReading = false;
      requestClose(this.branches[0]);
      requestClose(this.branches[1]);
      this.finish();
    });
  }

  private readonly deliver = (): void => {
    const chunk = this.heldChunk;
    this.heldChunk = undefined;
    this.readAgain = false;
    const { clone } = this;
    let copy = chunk;
    try {
      if (clone !== undefined && canCloseOrEnqueue(this.branches[1])) copy = clone(chunk);
    } catch (error) {
      this.errorBranches(error);
      return this.cancelSource(error);
    }
    enqueueChunk(this.branches[0], chunk);
    enqueueChunk(this.branches[1], copy);
    this.isReading = false;
    if (this.readAgain) this.pullFor();
  };
}
