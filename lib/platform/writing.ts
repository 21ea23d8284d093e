// https://streams.spec.whatwg.org/#other-specs-ws-writing, for the streams of any implementation.

import type { AnyWritable, AnyWriter } from '../extensions/types';
import { WRITABLE, WRITER, interfaceOf, use } from './interfaces';

/**
 * Locks a stream of any implementation to a new writer.
 * https://streams.spec.whatwg.org/#writablestream-get-a-writer
 */
export function getWriter<S extends AnyWritable>(stream: S): ReturnType<S['getWriter']> {
  return use(stream, WRITABLE, 'getWriter');
}

/**
 * Writes one chunk, and fulfils when the sink has taken it.
 * https://streams.spec.whatwg.org/#writablestreamdefaultwriter-write-a-chunk
 */
export function writeChunk<W>(writer: AnyWriter<W>, chunk: W): Promise<void> {
  return use(writer, WRITER, 'write', chunk);
}

/**
 * Closes a stream, directly or through its writer.
 * https://streams.spec.whatwg.org/#writablestream-close
 */
export function closeWritable(target: AnyWritable | AnyWriter): Promise<void> {
  return use(target, interfaceOf(target, WRITER) ? WRITER : WRITABLE, 'close');
}

/**
 * Aborts a stream, directly or through its writer.
 * https://streams.spec.whatwg.org/#writablestream-abort
 */
export function abort(target: AnyWritable | AnyWriter, reason?: unknown): Promise<void> {
  return use(target, interfaceOf(target, WRITER) ? WRITER : WRITABLE, 'abort', reason);
}
