import { guardAsBody } from '../foreign/body-guard';
import { ReadableStream, type ReadableStreamLike } from '../ponyfill';
import type { Untyped } from '../types';
import { mustBe } from '../webidl/errors';
import { promiseOf } from '../webidl/promises';
import { hasMethod, ignore, readableSideOf } from './streams';
import type { AnyReadable } from './types';

type Values<T> = Iterable<T | PromiseLike<T>> | AsyncIterable<T> | ReadableStreamLike<T> | PromiseLike<T>;

/** Returns a stream, or a pair's readable side, as it is, and makes a millrace stream of an iterable or a promise. */
export function from<S extends AnyReadable>(source: S | { readonly readable: S }): S;
/** Makes a millrace stream of an iterable's values, or of a promise's one value. A function is called for either. */
export function from<T>(source: Values<T> | (() => Values<T>)): ReadableStream<T>;
export function from(source: Untyped): AnyReadable {
  if (typeof source === 'function') source = source();
  const stream = readableSideOf(source);
  if (stream) return stream;
  if ([Symbol.asyncIterator, Symbol.iterator, 'getReader'].some(key => hasMethod(source, key))) {
    return guardAsBody(ReadableStream.from(Object(source)));
  }
  if (!hasMethod(source, 'then')) {
    throw mustBe("from()'s argument", 'an iterable, an async iterable, a promise, a stream, or a function giving one');
  }
  const promise = promiseOf(source);
  // The stream reports a rejection, however late it is read.
  promise.catch(ignore);
  return guardAsBody(ReadableStream.from([promise]));
}
