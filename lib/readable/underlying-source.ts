import { InternalRecord } from '../webidl/interface';
import { type Callback, call, isObject } from '../webidl/intrinsics';
import { invoke } from '../webidl/promises';
import { type Readable, type Source, finishPull, finishPullSoon, isPiped, pullReactions } from './stream';

/** A program's underlying source. Its shell is the controller that the callbacks are given. */
export class ProgramSource<Stream extends Readable> extends InternalRecord implements Source {
  stream: Stream = undefined!;

  constructor(
    private underlyingObject: object | undefined,
    private pullMethod: Callback | undefined,
    private cancelMethod: Callback | undefined,
  ) {
    super();
  }

  pullAlgorithm(stream: Readable): void {
    // With no callback, nothing can tell how long a pull took.
    if (this.pullMethod === undefined) return finishPull(stream);
    try {
      const result = call(this.pullMethod, this.underlyingObject, this.shell);
      if (isObject(result)) pullReactions(stream).followResult(result, isPiped(stream));
      else finishPullSoon(stream);
    } catch (error) {
      pullReactions(stream).followError(error);
    }
  }

  cancelAlgorithm(reason: unknown): Promise<unknown> {
    return invoke(this.cancelMethod, this.underlyingObject, reason);
  }

  clearAlgorithms(): void {
    this.underlyingObject = this.pullMethod = this.cancelMethod = undefined;
  }
}
