// values() and `for await`, which Chrome lacks before 124, Firefox before 110 and Safari before 27.
// https://streams.spec.whatwg.org/#rs-asynciterator
// https://webidl.spec.whatwg.org/#js-asynchronous-iterator-prototype-object

import { presumedAsyncIteratorPrototype } from '../../webidl/async-iterator-prototype';
import { toDictionary } from '../../webidl/conversions';
import { mustBe } from '../../webidl/errors';
import { type Callback, type Dictionary, call, create, isObject } from '../../webidl/intrinsics';
import { asyncIteratorKeys } from '../../webidl/iteration-keys';
import { after, promiseOf, react, rejected, settled } from '../../webidl/promises';
import { defineMembers } from '../../webidl/shapes';
import { addMissing, define, prototypeOf } from '../patch';
import { DEFAULT_MODE } from './bare';

const NAME = 'ReadableStream AsyncIterator';

type Result = IteratorResult<unknown>;
type ReaderMethods = Record<'read' | 'cancel' | 'releaseLock', Callback>;

class Iteration {
  private ongoing: Promise<unknown> | undefined = undefined;
  private isFinished = false;

  constructor(
    private readonly reader: object,
    private readonly methods: ReaderMethods,
    private readonly preventCancel: boolean,
  ) {}

  next(): Promise<Result> {
    return (this.ongoing = this.ongoing ? after(this.ongoing, this.nextSteps) : this.nextSteps());
  }

  return(value: unknown): Promise<Result> {
    const returnSteps = (): Promise<unknown> => {
      const mustCancel = !this.isFinished && !this.preventCancel;
      const result = mustCancel ? promiseOf(call(this.methods.cancel, this.reader, value)) : settled;
      this.finish();
      return result;
    };
    this.ongoing = this.ongoing ? after(this.ongoing, returnSteps) : returnSteps();
    return react(this.ongoing, () => ({ value, done: true }));
  }

  private finish(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    call(this.methods.releaseLock, this.reader);
  }

  private readonly nextSteps = (): Promise<Result> => {
    if (this.isFinished) return promiseOf<Result>({ value: undefined, done: true });
    const reading = promiseOf(call(this.methods.read, this.reader) as Result);
    return react(reading, this.onRead, this.onFailure) as Promise<Result>;
  };

  private readonly onRead = ({ done, value }: Result): Result | Promise<Result> => {
    // The Standard resolves a promise with the chunk, and so awaits one that is a promise itself.
    if (isObject(value) && typeof value.then === 'function') {
      return react(promiseOf(value), chunk => this.deliver(chunk, false), this.onFailure);
    }
    if (done) this.finish();
    return this.deliver(value, !!done);
  };

  private deliver(value: unknown, done: boolean): Result {
    this.ongoing = undefined;
    return { value, done } as Result;
  }

  private readonly onFailure = (error: unknown): never => {
    this.ongoing = undefined;
    this.finish();
    throw error;
  };
}

function iteratorPrototypeFor(iterations: WeakMap<object, Iteration>): object {
  const wrongThis = (): Promise<never> => rejected(mustBe('Illegal invocation: "this"', `a ${NAME}`, 'INVALID_THIS'));
  const prototype = {
    next(): Promise<Result> {
      return iterations.get(this)?.next() ?? wrongThis();
    },
    return(value: unknown): Promise<Result> {
      return iterations.get(this)?.return(value) ?? wrongThis();
    },
  };
  defineMembers(prototype, NAME);
  Object.setPrototypeOf(prototype, presumedAsyncIteratorPrototype ?? Object.prototype);
  for (const key of asyncIteratorKeys()) {
    if (key in prototype) continue;
    define(prototype, key, function (this: unknown) {
      return this;
    });
  }
  return prototype;
}

export function lacksIteration(prototype: object): boolean {
  return !('values' in prototype && asyncIteratorKeys()[0] in prototype);
}

/** Makes the streams that have this prototype async iterable, if they are not. */
export function addIteration(prototype: object): void {
  const iterations = new WeakMap<object, Iteration>();
  const iteratorPrototype = iteratorPrototypeFor(iterations);
  // Taken now, since a program's later changes to them must not show. Old hosts do not expose their reader's class.
  const { getReader } = prototype as { getReader: Callback };
  const { read, cancel, releaseLock } = prototypeOf('ReadableStreamDefaultReader') ?? {};
  const methods = read ? ({ read, cancel, releaseLock } as ReaderMethods) : undefined;
  const { values } = {
    values(this: unknown, options: unknown = undefined): object {
      const preventCancel = !!toDictionary(options, 'The options').preventCancel;
      const reader = call(getReader, this, DEFAULT_MODE) as ReaderMethods;
      const iterator = create(iteratorPrototype);
      iterations.set(iterator, new Iteration(reader, methods ?? reader, preventCancel));
      return iterator;
    },
  };
  const wasMissing = addMissing(prototype, 'values', values);
  // Another polyfill's streams may have the method, but not under the key that compiled `for await` looks for.
  for (const key of asyncIteratorKeys()) {
    if (wasMissing || !(key in prototype)) define(prototype, key, (prototype as Dictionary).values);
  }
}
