import type { Failure } from '../../foreign/reader';
import type { Untyped } from '../../types';
import { mustBe } from '../../webidl/errors';
import { isObject } from '../../webidl/intrinsics';
import { asyncIteratorKeys } from '../../webidl/iteration-keys';
import { promiseOf, react, rejectOnThrow } from '../../webidl/promises';
import { nodeModule } from '../host-global';
import { hasMethod, ignore, isThenable } from '../streams';
import type { Segment, OpenInput } from './segment';
import type { Input } from './input';

export function asyncIteratorKeyOf(value: unknown): PropertyKey | undefined {
  return asyncIteratorKeys().find(key => hasMethod(value, key));
}

export function checkResult<T>(result: IteratorResult<T>): IteratorResult<T> {
  if (!isObject(result)) throw mustBe("The result of an iterator's next()", 'an object');
  return result;
}

export function closeIterator(iterator: Untyped, reason: unknown): Promise<unknown> {
  return rejectOnThrow(() => promiseOf(iterator.return?.(reason)));
}

/** Takes an iterator's values one at a time. As in `for await`, a promise from a synchronous one is awaited. */
class IteratorInput<T> implements Input<T> {
  hasEnded = false;
  failure: Failure | undefined = undefined;
  private chunk: T | undefined = undefined;
  private hasChunk = false;
  private isReading = false;

  constructor(
    private readonly iterator: Untyped,
    private readonly isAsync: boolean,
    private readonly segment: Segment,
  ) {}

  poll(wantsChunk: boolean): boolean {
    if (wantsChunk === true && this.hasChunk === false && this.isReading === false && this.hasEnded === false) {
      this.read();
    }
    return this.hasChunk;
  }

  take(): T {
    const chunk = this.chunk as T;
    this.chunk = undefined;
    this.hasChunk = false;
    return chunk;
  }

  cancel(reason: unknown): Promise<unknown> | undefined {
    if (this.hasEnded) return undefined;
    this.hasEnded = true;
    return this.close(reason);
  }

  protected close(reason: unknown): Promise<unknown> | undefined {
    return closeIterator(this.iterator, reason);
  }

  private read(): void {
    try {
      const result = this.iterator.next();
      if (this.isAsync === true) return this.wait(result, this.onResult);
      if (checkResult(result).done) return void (this.hasEnded = true);
      const { value } = result;
      if (isThenable(value)) this.wait(value, this.onValue);
      else this.hold(value);
    } catch (error) {
      this.fail(error);
    }
  }

  private wait(promise: unknown, onValue: (value: Untyped) => void): void {
    this.isReading = true;
    react(promiseOf(promise), onValue, this.onError);
  }

  private readonly onResult = (result: IteratorResult<T>): void => {
    try {
      if (checkResult(result).done) this.hasEnded = true;
      else this.hold(result.value);
    } catch (error) {
      this.fail(error);
    }
    this.segment.advance();
  };

  private readonly onValue = (value: T): void => {
    this.hold(value);
    this.segment.advance();
  };

  private readonly onError = (error: unknown): void => {
    // A synchronous iterator does not know that its promise has failed.
    if (!this.isAsync) this.cancel(error)?.catch(ignore);
    this.fail(error);
    this.segment.advance();
  };

  private hold(chunk: T): void {
    this.isReading = false;
    this.hasChunk = true;
    this.chunk = chunk;
  }

  private fail(error: unknown): void {
    this.failure = { error };
    this.hasEnded = true;
  }
}

/** A Node stream's iterator ignores `return()` before its first read, and puts it off for as long as a read waits. */
class NodeStreamInput<T> extends IteratorInput<T> {
  constructor(
    private readonly stream: Untyped,
    key: PropertyKey,
    segment: Segment,
  ) {
    super(stream[key](), true, segment);
    // The iterator listens only from its first read, and then reports an earlier error too.
    stream.on('error', ignore);
  }

  protected override close(reason: unknown): undefined {
    // Unlike the method, this leaves a server's socket open for the response.
    const destroy = nodeModule('stream')?.destroy;
    if (typeof destroy === 'function') destroy(this.stream, reason);
    else this.stream.destroy(reason);
    return undefined;
  }
}

/** Undefined if `source` is not an iterable, an async iterable or a Node stream. */
export function iterating(source: Untyped): OpenInput | undefined {
  const key = asyncIteratorKeyOf(source);
  if (key && ['on', 'pipe', 'destroy'].every(name => hasMethod(source, name))) {
    return segment => new NodeStreamInput(source, key, segment);
  }
  if (!key && !hasMethod(source, Symbol.iterator)) return undefined;
  return segment => new IteratorInput(source[key ?? Symbol.iterator](), !!key, segment);
}
