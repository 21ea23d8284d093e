import type { ReadableStream, ReadableStreamBYOBReader, ReadableStreamDefaultReader } from '../../ponyfill';
import { mustBe } from '../../webidl/errors';
import { checkReadable, isWritable } from '../streams';
import type { AnyReadable, AnyWritable, ChunkOf } from '../types';

/** `Disposable`, where the loaded libraries have it. */
type Releasing = SymbolConstructor extends { readonly dispose: infer Key }
  ? { [_ in Key & symbol]: () => void }
  : unknown;

function releaseOnDispose<Lock extends { releaseLock(): void }>(lock: Lock): Lock & Releasing {
  // Compilers fall back on the registered symbol where the host has none.
  return Object.defineProperty(lock, Symbol.dispose ?? Symbol.for('Symbol.dispose'), {
    value: () => lock.releaseLock(),
    configurable: true,
    writable: true,
  }) as Lock & Releasing;
}

/** Gets a stream's reader, here a BYOB one, whose lock a `using` declaration releases at the end of the block. */
export function acquireReader(stream: AnyReadable, options: { mode: 'byob' }): ReadableStreamBYOBReader & Releasing;
/** Gets a stream's default reader, whose lock a `using` declaration releases at the end of the block. */
export function acquireReader<S extends AnyReadable>(stream: S): ReadableStreamDefaultReader<ChunkOf<S>> & Releasing;
export function acquireReader(stream: AnyReadable, options?: { mode: 'byob' }): Releasing {
  checkReadable(stream, 'The stream');
  return releaseOnDispose((stream as ReadableStream).getReader(options));
}

/** Gets a stream's writer, whose lock a `using` declaration releases at the end of the block. */
export function acquireWriter<S extends AnyWritable>(stream: S): ReturnType<S['getWriter']> & Releasing {
  if (!isWritable(stream)) throw mustBe('The stream', 'a WritableStream');
  return releaseOnDispose(stream.getWriter() as ReturnType<S['getWriter']>);
}
