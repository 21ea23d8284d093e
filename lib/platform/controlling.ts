// What the owner of a stream that was set up can do to it.

import type { AbortSignal, ReadableStream, TransformStream, WritableStream } from '../ponyfill';
import type { Bytes, Untyped } from '../types';
import { bytesOf, cloneRange, copyBytes, toByteRange } from '../webidl/buffers';
import { mustBe } from '../webidl/errors';
import { READABLE, TRANSFORM, WRITABLE, use } from './interfaces';
import { describe } from './introspection';
import { type Control, controlOf } from './set-up';

const REQUEST = 'ReadableStreamBYOBRequest';

/** A consumer can cancel at any time, so the Standard's operations do nothing where a controller would throw. */
function isOpen(stream: unknown): boolean {
  const { state, closing } = describe(stream);
  return state === 'readable' && !closing;
}

function byteControlOf(stream: unknown, operation: string): Control {
  const control = controlOf(stream, operation, READABLE);
  if (!control.isBytes) throw mustBe(`${operation}()'s argument`, 'a stream that was given to setUpByteReadable()');
  return control;
}

function viewOf(request: unknown): Bytes | null {
  return request ? use(request, REQUEST, 'view') : null;
}

/**
 * Returns the room below the high-water mark of a readable stream that was set up, or 0 if it has ended.
 * https://streams.spec.whatwg.org/#readablestream-desired-size-to-fill-up-to-the-high-water-mark
 */
export function desiredSize(stream: ReadableStream): number {
  return controlOf(stream, 'desiredSize', READABLE).use('desiredSize') ?? 0;
}

/**
 * Whether a readable stream that was set up has room below its high-water mark.
 * https://streams.spec.whatwg.org/#readablestream-need-more-data
 */
export function needsMoreData(stream: ReadableStream): boolean {
  return desiredSize(stream) > 0;
}

/**
 * Returns the view that a byte stream that was set up is waiting to have filled, or `null`.
 * https://streams.spec.whatwg.org/#readablestream-current-byob-request-view
 */
export function byobRequestView(stream: ReadableStream): Bytes | null {
  return viewOf(byteControlOf(stream, 'byobRequestView').use('byobRequest'));
}

/**
 * Enqueues on a stream that was set up, or answers its BYOB request if `chunk` is a view of that buffer. Returns false
 * if a readable stream has ended, and so has not taken the chunk. A transform stream throws instead.
 * https://streams.spec.whatwg.org/#readablestream-enqueue
 * https://streams.spec.whatwg.org/#transformstream-enqueue
 */
export function enqueue<T>(stream: ReadableStream<T> | TransformStream<Untyped, T>, chunk: T): boolean {
  const control = controlOf(stream, 'enqueue', READABLE, TRANSFORM);
  if (control.streamName === READABLE && !isOpen(stream)) return false;
  const request = control.isBytes && control.use('byobRequest');
  if (request) {
    const written = toByteRange(chunk);
    const wanted = toByteRange(viewOf(request));
    if (written.buffer === wanted.buffer) {
      if (written.byteOffset !== wanted.byteOffset)
        throw new RangeError('The chunk must begin where the BYOB view does');
      use(request, REQUEST, 'respond', written.byteLength);
      return true;
    }
  }
  control.use('enqueue', chunk);
  return true;
}

/**
 * Copies as many bytes as a byte stream that was set up wants, and returns a view of the rest.
 * https://streams.spec.whatwg.org/#readablestream-pull-from-bytes
 */
export function pullFromBytes(stream: ReadableStream, bytes: ArrayBufferView): Bytes {
  const control = byteControlOf(stream, 'pullFromBytes');
  const range = toByteRange(bytes);
  let count = isOpen(stream) ? range.byteLength : 0;
  const request = count && control.use('byobRequest');
  if (request) {
    const wanted = toByteRange(viewOf(request));
    if (wanted.byteLength < count) count = wanted.byteLength;
    copyBytes(wanted.buffer, wanted.byteOffset, range, count);
    use(request, REQUEST, 'respond', count);
  } else if (count) {
    control.use('enqueue', bytesOf(cloneRange(range).buffer, 0, count));
  }
  return bytesOf(range.buffer, range.byteOffset + count, range.byteLength - count);
}

/**
 * Closes a readable stream that was set up, and ends a waiting BYOB read.
 * https://streams.spec.whatwg.org/#readablestream-close
 */
export function closeReadable(stream: ReadableStream): void {
  const control = controlOf(stream, 'closeReadable', READABLE);
  if (!isOpen(stream)) return;
  control.use('close');
  const request = control.isBytes && describe(stream).state === 'closed' && control.use('byobRequest');
  if (request) use(request, REQUEST, 'respond', 0);
}

/**
 * Errors a stream of any kind that was set up.
 * https://streams.spec.whatwg.org/#readablestream-error
 * https://streams.spec.whatwg.org/#writablestream-error
 * https://streams.spec.whatwg.org/#transformstream-error
 */
export function errorStream(stream: ReadableStream | WritableStream | TransformStream, error: unknown): void {
  controlOf(stream, 'errorStream').use('error', error);
}

/**
 * Closes the readable side of a transform stream that was set up, and errors its writable side.
 * https://streams.spec.whatwg.org/#transformstream-terminate
 */
export function terminate(stream: TransformStream): void {
  controlOf(stream, 'terminate', TRANSFORM).use('terminate');
}

/**
 * Returns the signal that fires when a writable stream that was set up is aborted.
 * https://streams.spec.whatwg.org/#writablestream-signal
 */
export function signalOf(stream: WritableStream): AbortSignal {
  return controlOf(stream, 'signalOf', WRITABLE).use('signal');
}
