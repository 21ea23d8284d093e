import type { QueuingStrategy, ReadableStream } from '../../ponyfill';
import { type Implementation, checkReadable } from '../streams';
import type { AnyReadable, Operator, PassThrough } from '../types';
import { type OpenInput, startSegment } from './segment';
import { checkStrategy } from './output';
import type { MakeHandlers } from './stage';
import { StreamInput } from './stream-input';

/** By operator, so that pipe() can put it in one segment with its neighbours. */
export const handlerMakers = /* @__PURE__ */ new WeakMap<object, MakeHandlers>();

export function reading(source: AnyReadable): OpenInput {
  return segment => new StreamInput(source, segment);
}

/** Applied by itself, an operator is a segment of one stage. */
export function operator<T, R>(makeHandlers: MakeHandlers<T, R>): Operator<T, R> {
  const apply = (source: AnyReadable<T>, strategy?: QueuingStrategy<R>): ReadableStream<R> =>
    startSegment(checkReadable(source), reading(source), [makeHandlers], checkStrategy(strategy));
  handlerMakers.set(apply, makeHandlers);
  return apply as Operator<T, R>;
}

export const passThrough = operator as <T>(makeHandlers: MakeHandlers<T, T>) => PassThrough<T>;

/** Passes chunks on as they are asked for. */
export const unchanged: MakeHandlers = stage => ({ neverReadsAhead: true, accept: chunk => stage.emit(chunk) });

export function streamOf(Stream: Implementation, openInput: OpenInput): ReadableStream {
  return startSegment(Stream, openInput, [unchanged], { highWaterMark: 0 });
}
