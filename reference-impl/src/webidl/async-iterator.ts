/** https://webidl.spec.whatwg.org/#js-asynchronous-iterator-prototype-object */
import { END_OF_ITERATION } from './async-sequence';
import { CreateIteratorResultObject } from './ecmascript';
import { PerformPromiseThen, promiseRejectedWith, promiseResolvedWith } from './promises';

/** What an interface's prose defines for its async_iterable declaration. */
export interface IterationSteps {
  getNextIterationResult(): Promise<unknown>;
  asynchronousIteratorReturn(value: unknown): Promise<unknown>;
}

interface IteratorState {
  steps: IterationSteps;
  ongoingPromise: Promise<unknown> | null;
  isFinished: boolean;
}

const AsyncIteratorPrototype: object = Object.getPrototypeOf(Object.getPrototypeOf(async function* () {}).prototype);

function runAfterOngoingPromise(object: IteratorState, steps: () => Promise<unknown>): Promise<unknown> {
  const { ongoingPromise } = object;
  object.ongoingPromise = ongoingPromise === null ? steps() : PerformPromiseThen(ongoingPromise, steps, steps);
  return object.ongoingPromise;
}

function nextSteps(object: IteratorState): Promise<unknown> {
  if (object.isFinished) return promiseResolvedWith(CreateIteratorResultObject(undefined, true));
  return PerformPromiseThen(
    object.steps.getNextIterationResult(),
    next => {
      object.ongoingPromise = null;
      if (next !== END_OF_ITERATION) return CreateIteratorResultObject(next, false);
      object.isFinished = true;
      return CreateIteratorResultObject(undefined, true);
    },
    reason => {
      object.ongoingPromise = null;
      object.isFinished = true;
      throw reason;
    },
  );
}

function returnSteps(object: IteratorState, value: unknown): Promise<unknown> {
  if (object.isFinished) return promiseResolvedWith(CreateIteratorResultObject(value, true));
  object.isFinished = true;
  return object.steps.asynchronousIteratorReturn(value);
}

/** Makes an interface's iterator prototype, and returns the maker of its default asynchronous iterator objects. */
export function defineAsyncIterator(interfaceName: string): (steps: IterationSteps) => object {
  const states = new WeakMap<object, IteratorState>();
  const notAnIterator = () => promiseRejectedWith(new TypeError(`Not a ${interfaceName} AsyncIterator`));
  const prototype = {
    next(this: object): Promise<unknown> {
      const object = states.get(this);
      if (object === undefined) return notAnIterator();
      return runAfterOngoingPromise(object, () => nextSteps(object));
    },
    return(this: object, value: unknown): Promise<unknown> {
      const object = states.get(this);
      if (object === undefined) return notAnIterator();
      const ongoingPromise = runAfterOngoingPromise(object, () => returnSteps(object, value));
      return PerformPromiseThen(ongoingPromise, () => CreateIteratorResultObject(value, true));
    },
  };
  Object.setPrototypeOf(prototype, AsyncIteratorPrototype);
  Object.defineProperty(prototype, Symbol.toStringTag, { value: `${interfaceName} AsyncIterator`, configurable: true });

  return steps => {
    const iterator: object = Object.create(prototype);
    states.set(iterator, { steps, ongoingPromise: null, isFinished: false });
    return iterator;
  };
}
