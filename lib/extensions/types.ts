import type { QueuingStrategy, ReadableStream } from '../ponyfill';
import type { Untyped } from '../types';

/** As much of a default reader as every implementation's types agree on. */
export interface AnyReader<T = Untyped> {
  readonly closed: Promise<unknown>;
  read(): Promise<{ done: false; value: T } | { done: true; value?: unknown }>;
  cancel(reason?: Untyped): Promise<void>;
  releaseLock(): void;
}

/** A ReadableStream of any implementation. */
export interface AnyReadable<T = Untyped> {
  readonly locked: boolean;
  getReader(): AnyReader<T>;
  /** Overloads defeat inference from `getReader`, so the chunk type is inferred from here. */
  tee(): [AnyReadable<T>, AnyReadable<T>];
  pipeTo(destination: Untyped & AnyWritable<T>): Promise<void>;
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
  readonly locked: boolean;
  getWriter(): AnyWriter<T>;
}

export type ChunkOf<S> = S extends { getReader(): AnyReader<infer T>; getReader(options: never): unknown } ? T : never;

// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- only this form survives into the declarations
/** @ts-ignore: declared only where lib.dom or Node's types are loaded. */
type HostReadable<T> = typeof globalThis extends { ReadableStream: unknown } ? globalThis.ReadableStream<T> : never;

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

/** Locks a stream and returns a new one of the same implementation. The strategy is the new stream's. */
export interface Operator<T, R> {
  <S extends AnyReadable<T>>(source: S, strategy?: QueuingStrategy<R>): SameKind<S, R>;
  // A pipe() infers its chunk types from the last signature.
  (source: AnyReadable<T>, strategy?: QueuingStrategy<R>): ReadableStream<R>;
}
