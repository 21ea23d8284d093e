import type { QueuingStrategy } from '../ponyfill';
import type { AbortSignal, Untyped } from '../types';
import { buildPipeline } from './pipeline';
import type { AnyReadable, AnyWritable, ChunkOf, SameKind, Usual } from './types';

/** The last argument of `pipe()`: the strategy that every operator is given, and a signal. */
export interface PipeOptions extends QueuingStrategy {
  /** When it is aborted, the output errors at once with its reason, running calls are aborted and the source is cancelled. */
  signal?: AbortSignal | undefined;
}

/** A stream, a pair that stands for its readable side, an iterable, an async iterable or a Node stream. */
type Pipeable = AnyReadable | { readonly readable: AnyReadable } | AsyncIterable<unknown> | Iterable<unknown>;

/** The stream that the first step is given. */
type StreamIn<S> = S extends AnyReadable
  ? S
  : S extends { readonly readable: infer Readable extends AnyReadable }
    ? Readable
    : S extends AsyncIterable<infer T>
      ? Usual<T>
      : S extends Iterable<infer T>
        ? Usual<Awaited<T>>
        : never;

/** The first test is for `any`. */
type ChunkIn<S> = 0 extends 1 & S ? Untyped : ChunkOf<StreamIn<S>>;

type Piped<S, T> = SameKind<StreamIn<S>, T>;

/**
 * An operator, an async generator function, or a pair such as a TransformStream. The first two share one signature,
 * since otherwise neither's parameters would be inferred.
 */
type Step<S, T, R> =
  | ((
      source: Piped<S, T> & AsyncIterable<T>,
      options: QueuingStrategy & { readonly signal: AbortSignal },
    ) => AnyReadable<R> | AsyncIterable<R>)
  | { readonly readable: AnyReadable<R>; readonly writable: AnyWritable<T> };

// Longest first: a last step that is tried as the options loses the types of its callback's parameters.
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable, A, B, C, D, E, F, G, H, I>(
  source: S,
  a: Step<S, ChunkIn<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  e: Step<S, D, E>,
  f: Step<S, E, F>,
  g: Step<S, F, G>,
  h: Step<S, G, H>,
  i: Step<S, H, I>,
  options?: PipeOptions,
): Piped<S, I>;
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable, A, B, C, D, E, F, G, H>(
  source: S,
  a: Step<S, ChunkIn<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  e: Step<S, D, E>,
  f: Step<S, E, F>,
  g: Step<S, F, G>,
  h: Step<S, G, H>,
  options?: PipeOptions,
): Piped<S, H>;
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable, A, B, C, D, E, F, G>(
  source: S,
  a: Step<S, ChunkIn<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  e: Step<S, D, E>,
  f: Step<S, E, F>,
  g: Step<S, F, G>,
  options?: PipeOptions,
): Piped<S, G>;
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable, A, B, C, D, E, F>(
  source: S,
  a: Step<S, ChunkIn<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  e: Step<S, D, E>,
  f: Step<S, E, F>,
  options?: PipeOptions,
): Piped<S, F>;
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable, A, B, C, D, E>(
  source: S,
  a: Step<S, ChunkIn<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  e: Step<S, D, E>,
  options?: PipeOptions,
): Piped<S, E>;
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable, A, B, C, D>(
  source: S,
  a: Step<S, ChunkIn<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  d: Step<S, C, D>,
  options?: PipeOptions,
): Piped<S, D>;
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable, A, B, C>(
  source: S,
  a: Step<S, ChunkIn<S>, A>,
  b: Step<S, A, B>,
  c: Step<S, B, C>,
  options?: PipeOptions,
): Piped<S, C>;
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable, A, B>(
  source: S,
  a: Step<S, ChunkIn<S>, A>,
  b: Step<S, A, B>,
  options?: PipeOptions,
): Piped<S, B>;
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable, A>(source: S, a: Step<S, ChunkIn<S>, A>, options?: PipeOptions): Piped<S, A>;
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable>(source: S, options?: PipeOptions): StreamIn<S>;
/** Passes a source through each step in order. The options, given last, have a signal and every operator's strategy. */
export function pipe<S extends Pipeable>(source: S, ...steps: Step<S, ChunkIn<S>, ChunkIn<S>>[]): Piped<S, ChunkIn<S>>;
export function pipe(source: unknown, ...steps: Untyped[]): AnyReadable {
  return buildPipeline(source, steps);
}
