import { promiseOf, react, rejected, resolvedWith } from './promises';

/** What follows each call of a program's pull(), write() or transform(). Made once for all of a stream's calls. */
export class Reactions {
  constructor(
    readonly onDone: () => void,
    private readonly onFailed: (error: unknown) => void,
  ) {}

  /**
   * Follows an object that the callback returned. Web IDL wraps even a promise in a new one, at a cost of two ticks. A
   * pipe, whose timing the Standard leaves open, follows it directly.
   */
  followResult(result: unknown, isPiped: boolean): void {
    react(isPiped ? promiseOf(result) : resolvedWith(result), this.onDone, this.onFailed);
  }

  followError(error: unknown): void {
    react(rejected(error), undefined, this.onFailed);
  }
}
