import type { QueuingStrategy, ReadableStream } from '../ponyfill';
import type { Untyped } from '../types';

/** As much of a default reader as every implementation's types agree on. */
export interface AnyReader<T = Untyped> {
  readonly closed: Promise<unknown>;
  read(): Promise<{ done: false; value: T } | { done: true; value?: unknown }>;
  cancel(reason?: Untyped): Promise<void>;
  releaseLock(): void;
}

// An optional parameter loses the `undefined` of a chunk type, so it is used only with a lib.dom that lacks values().
type UnlessIterable<T> = HostReadable<unknown> extends { values: unknown } ? Untyped : T;

/** A ReadableStream of any implementation. */
export interface AnyReadable<T = Untyped> {
  /** Whether a reader or a pipe holds the stream. */
  readonly locked: boolean;
  /** Locks the stream to a new default reader. */
  getReader(): AnyReader;
  // Overloads defeat inference from getReader(), so the chunk type comes from these two.
  /** Iterates over the chunks, where the implementation can. */
  values?(): AsyncIterator<T>;
  /** Pipes the chunks to a writable stream. */
  pipeTo(destination: { getWriter(): { write(chunk?: UnlessIterable<T>): unknown } }): unknown;
}

export interface AnyWriter<T = Untyped> {
  readonly closed: Promise<unknown>;
  write(chunk: T): Promise<void>;
  close(): Promise<void>;
  abort(reason?: Untyped): Promise<void>;
  releaseLock(): void;
}

/** A WritableStream of any implementation. */
export interface AnyWritable<T = Untyped> {
  /** Whether a writer or a pipe holds the stream. */
  readonly locked: boolean;
  /** Locks the stream to a new writer. */
  getWriter(): AnyWriter<T>;
}

export type ChunkOf<S> = S extends AnyReadable<infer T> ? T : never;

/** Inferring it through `AnyReader` would add the `undefined` of the last read. */
export type ChunkReadBy<R extends AnyReader> = Extract<Awaited<ReturnType<R['read']>>, { done: false }>['value'];

// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- only this form survives into the declarations
/** @ts-ignore: declared only where lib.dom or Node's types are loaded. */
type HostReadable<T> = 'ReadableStream' extends keyof typeof globalThis ? globalThis.ReadableStream<T> : never;

type IsSame<A, B> = (<X>() => X extends A ? 1 : 0) extends <X>() => X extends B ? 1 : 0 ? true : false;

/** A stream of `T` from the same implementation as `S`. */
export type SameKind<S, T> =
  IsSame<S, HostReadable<ChunkOf<S>>> extends true
    ? HostReadable<T>
    : S extends ReadableStream
      ? ReadableStream<T>
      : S extends HostReadable<Untyped>
        ? HostReadable<T>
        : ReadableStream<T>;

// A pipe() infers chunk types from an operator's last signature, and another library's knows only the host's streams.
export type Usual<T> = typeof globalThis extends { ReadableStream: unknown } ? HostReadable<T> : ReadableStream<T>;

// Infers `S`, like `S extends AnyReadable<T>`, but still checks `T` when overloads are compared and `S` becomes `any`.
type Noting<S, T> = AnyReadable<T> & ([S] extends [never] ? S : unknown);

/** A function that locks a stream and returns a new one of the same implementation, queued by `strategy`. */
export type Operator<T, R> = {
  /** Applies the operator to `source`, keeping the type of its implementation. */
  <S>(source: Noting<S, T>, strategy?: QueuingStrategy<R>): SameKind<S, R>;
  /** Applies the operator to `source`, for a `pipe` that infers only the type of the chunks. */
  (source: AnyReadable<T>, strategy?: QueuingStrategy<R>): Usual<R>;
};

/** An operator that keeps the type of the chunks. */
export type PassThrough<T> = {
  <S>(source: Noting<S, T>, strategy?: QueuingStrategy<ChunkOf<S>>): SameKind<S, ChunkOf<S>>;
  (source: AnyReadable<T>, strategy?: QueuingStrategy<T>): Usual<T>;
};

/** An operator that gathers chunks into arrays. */
export type Batcher<T> = {
  <S>(source: Noting<S, T>, strategy?: QueuingStrategy<ChunkOf<S>[]>): SameKind<S, ChunkOf<S>[]>;
  (source: AnyReadable<T>, strategy?: QueuingStrategy<T[]>): Usual<T[]>;
};

/** A stream, or a pair that stands for its readable side. */
export type ReadableOrPair<S = AnyReadable> = S | { readonly readable: S };

type StreamOf<S> = S extends { readonly readable: infer Readable } ? Readable : S;

/** A stream of all the sources' chunks, from the same implementation as the first. */
export type Combined<Sources extends ReadableOrPair[]> = Sources extends []
  ? Usual<never>
  : SameKind<StreamOf<Sources[0]>, ChunkOf<StreamOf<Sources[number]>>>;
