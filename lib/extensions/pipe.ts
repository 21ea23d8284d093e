import type { QueuingStrategy, ReadableStream, ReadableWritablePair } from '../ponyfill';
import type { Untyped } from '../types';
import { lockedError, mustBe } from '../webidl/errors';
import { applyChain, chainLength } from './operators/chain';
import { checkStrategy } from './operators/outlet';
import { convert } from './operators/relay';
import { checkReadable, implementationOf, isWritable, readableSideOf } from './streams';
import type { AnyReadable, AnyWritable, ChunkOf, SameKind, Source } from './types';

/** An operator, or a pair such as a TransformStream. */
type Step<S, T, R> =
  | ((source: SameKind<S, T>, strategy?: QueuingStrategy) => AnyReadable<R>)
  | { readonly readable: AnyReadable<R>; readonly writable: AnyWritable<T> };

function isStrategy(value: Untyped): boolean {
  if (value === undefined) return true;
  if (typeof value !== 'object' || !value) return false;
  const isEmpty = Object.getPrototypeOf(value) === Object.prototype && !Object.keys(value).length;
  return isEmpty || 'highWaterMark' in value || 'size' in value;
}

function checkStep(step: Untyped, index: number): void {
  if (typeof step === 'function') return;
  if (!implementationOf(step?.readable) || !isWritable(step.writable)) {
    throw mustBe(`Step ${index + 1} of pipe()`, 'an operator or a { readable, writable } pair');
  }
  if (step.writable.locked) throw lockedError('writer');
  checkReadable(step.readable);
}

/** A native stream refuses another implementation's pair, so such a pair gets a converter on each side. */
function pipeThrough(source: ReadableStream, pair: ReadableWritablePair): ReadableStream {
  const Own = checkReadable(source);
  const Other = checkReadable(pair.readable);
  return Own === Other ? source.pipeThrough(pair) : convert(convert(source, Other).pipeThrough(pair), Own);
}

// Longest first: a last step that is tried as the strategy loses the types of its callback's parameters.
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable, A, B, C, D, E, F, G, H, I>(
  source: Source<S>,
  a: Step<S, ChunkOf<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  e: Step<S, D, E>,
  f: Step<S, E, F>,
  g: Step<S, F, G>,
  h: Step<S, G, H>,
  i: Step<S, H, I>,
  strategy?: QueuingStrategy,
): SameKind<S, I>;
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable, A, B, C, D, E, F, G, H>(
  source: Source<S>,
  a: Step<S, ChunkOf<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  e: Step<S, D, E>,
  f: Step<S, E, F>,
  g: Step<S, F, G>,
  h: Step<S, G, H>,
  strategy?: QueuingStrategy,
): SameKind<S, H>;
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable, A, B, C, D, E, F, G>(
  source: Source<S>,
  a: Step<S, ChunkOf<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  e: Step<S, D, E>,
  f: Step<S, E, F>,
  g: Step<S, F, G>,
  strategy?: QueuingStrategy,
): SameKind<S, G>;
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable, A, B, C, D, E, F>(
  source: Source<S>,
  a: Step<S, ChunkOf<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  e: Step<S, D, E>,
  f: Step<S, E, F>,
  strategy?: QueuingStrategy,
): SameKind<S, F>;
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable, A, B, C, D, E>(
  source: Source<S>,
  a: Step<S, ChunkOf<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  e: Step<S, D, E>,
  strategy?: QueuingStrategy,
): SameKind<S, E>;
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable, A, B, C, D>(
  source: Source<S>,
  a: Step<S, ChunkOf<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  strategy?: QueuingStrategy,
): SameKind<S, D>;
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable, A, B, C>(
  source: Source<S>,
  a: Step<S, ChunkOf<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  strategy?: QueuingStrategy,
): SameKind<S, C>;
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable, A, B>(
  source: Source<S>,
  a: Step<S, ChunkOf<S>, A>,
  b: Step<S, A, B>,
  strategy?: QueuingStrategy,
): SameKind<S, B>;
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable, A>(
  source: Source<S>,
  a: Step<S, ChunkOf<S>, A>,
  strategy?: QueuingStrategy,
): SameKind<S, A>;
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable>(source: Source<S>, strategy?: QueuingStrategy): S;
/** Passes a stream through each step in turn. A strategy, given last, goes to every operator. */
export function pipe<S extends AnyReadable>(
  source: Source<S>,
  ...steps: Step<S, ChunkOf<S>, ChunkOf<S>>[]
): SameKind<S, ChunkOf<S>>;
export function pipe(source: unknown, ...steps: Untyped[]): AnyReadable {
  let stream = readableSideOf(source) as ReadableStream;
  checkReadable(stream);
  const strategy = isStrategy(steps[steps.length - 1]) ? steps.pop() : undefined;
  const checkedStrategy = checkStrategy(strategy);
  steps.forEach(checkStep);
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    const length = chainLength(steps, index, checkedStrategy);
    if (length) {
      stream = applyChain(stream, steps.slice(index, index + length), checkedStrategy);
      index += length - 1;
      continue;
    }
    stream = typeof step === 'function' ? step(stream, strategy) : pipeThrough(stream, step);
    if (!implementationOf(stream)) {
      throw new TypeError(
        `Step ${index + 1} of pipe() did not return a stream; write map(f), say, rather than map or f`,
      );
    }
  }
  return stream;
}
