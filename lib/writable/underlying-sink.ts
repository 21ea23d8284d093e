import { abortWith } from '../webidl/abort-reason';
import { InternalRecord } from '../webidl/interface';
import { type Callback, call, isObject } from '../webidl/intrinsics';
import { invoke } from '../webidl/promises';
import { type Sink, type Writable, finishWriteSoon, writeReactions } from './stream';

/** A program's underlying sink. Its shell is the controller that the callbacks are given. */
export class ProgramSink extends InternalRecord implements Sink {
  stream: Writable = undefined!;
  /** Costly in most hosts, so made only when needed. */
  private abortController: AbortController | undefined = undefined;

  constructor(
    private underlyingObject: object | undefined,
    private writeMethod: Callback | undefined,
    private closeMethod: Callback | undefined,
    private abortMethod: Callback | undefined,
  ) {
    super();
  }

  /** Undefined in a host that has no AbortController. */
  getAbortController(): AbortController | undefined {
    return (this.abortController ??= typeof AbortController === 'function' ? new AbortController() : undefined);
  }

  signalAbort(reason: unknown): void {
    const controller = this.getAbortController();
    if (controller) abortWith(controller, reason);
  }

  writeAlgorithm(chunk: unknown): void {
    const { stream, writeMethod } = this;
    try {
      const result =
        writeMethod === undefined ? undefined : call(writeMethod, this.underlyingObject, chunk, this.shell);
      if (isObject(result)) writeReactions(stream).followResult(result, stream.producer !== undefined);
      else finishWriteSoon(stream);
    } catch (error) {
      writeReactions(stream).followError(error);
    }
  }

  closeAlgorithm(): Promise<unknown> {
    return invoke(this.closeMethod, this.underlyingObject);
  }

  abortAlgorithm(reason: unknown): Promise<unknown> {
    return invoke(this.abortMethod, this.underlyingObject, reason);
  }

  clearAlgorithms(): void {
    this.underlyingObject = this.writeMethod = this.closeMethod = this.abortMethod = undefined;
  }
}
