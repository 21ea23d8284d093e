// https://streams.spec.whatwg.org/#other-specs-ws-writing, for the streams of any implementation.

import type { AnyWritable, AnyWriter } from '../extensions/types';
import { WRITABLE, WRITER, membersOf, use } from './interfaces';

/** https://streams.spec.whatwg.org/#writablestream-get-a-writer */
export function getWriter<S extends AnyWritable>(stream: S): ReturnType<S['getWriter']> {
  return use(stream, WRITABLE, 'getWriter');
}

/** https://streams.spec.whatwg.org/#writablestreamdefaultwriter-write-a-chunk */
export function writeChunk<W>(writer: AnyWriter<W>, chunk: W): Promise<void> {
  return use(writer, WRITER, 'write', chunk);
}

/** https://streams.spec.whatwg.org/#writablestream-close */
export function closeWritable(target: AnyWritable | AnyWriter): Promise<void> {
  return use(target, membersOf(target, WRITER) ? WRITER : WRITABLE, 'close');
}

/** https://streams.spec.whatwg.org/#writablestream-abort */
export function abort(target: AnyWritable | AnyWriter, reason?: unknown): Promise<void> {
  return use(target, membersOf(target, WRITER) ? WRITER : WRITABLE, 'abort', reason);
}
