// https://streams.spec.whatwg.org/#other-specs-rs-reading, for the streams of any implementation.

import { sharedRecordOf } from '../foreign/records';
import type { AnyReadable, AnyReader, AnyWriter, ChunkOf, ChunkReadBy } from '../extensions/types';
import type { ReadableStreamDefaultReader } from '../ponyfill';
import type { SharedReaderRecord } from '../protocol';
import type { Bytes, Untyped } from '../types';
import { type ByteRange, bytesOf, cloneRange, copyBytes } from '../webidl/buffers';
import { mustBe } from '../webidl/errors';
import { type Callback, call, getOwnPropertyDescriptor, getPrototypeOf, uncurry } from '../webidl/intrinsics';
import { defer, react, rejected } from '../webidl/promises';
import { READABLE, READER, WRITER, dictionaryMember, interfaceOf, requireInterface, use } from './interfaces';

/**
 * What `readChunk()` calls with the outcome of a read: exactly one of these, once.
 * https://streams.spec.whatwg.org/#read-request
 */
export interface ReadRequest<T = Untyped> {
  /** Takes the chunk. */
  chunkSteps(chunk: T): void;
  /** Called if the stream has closed. */
  closeSteps(): void;
  /** Takes the error if the read has failed. */
  errorSteps(error: Untyped): void;
}

const Buffer = ArrayBuffer;

function typedArrayGetter(key: PropertyKey): (view: unknown) => Untyped {
  return uncurry(getOwnPropertyDescriptor(getPrototypeOf(Uint8Array.prototype), key)!.get!);
}

// Unlike toByteRange(), these accept a view of a shared or resizable buffer.
const typeOf = typedArrayGetter(Symbol.toStringTag);
const bufferOf = typedArrayGetter('buffer');
const offsetOf = typedArrayGetter('byteOffset');
const lengthOf = typedArrayGetter('byteLength');

/** Steps run inside the source's `enqueue()`, which must not see them throw. They become unhandled rejections. */
function guarded(steps: unknown, thisValue: unknown, what: string): Callback {
  if (typeof steps !== 'function') throw mustBe(what, 'a function');
  return argument => {
    try {
      call(steps as Callback, thisValue, argument);
    } catch (error) {
      rejected(error);
    }
  };
}

function read(reader: unknown, request: ReadRequest): void {
  const record = sharedRecordOf<SharedReaderRecord>(reader);
  if (record?.stream) return record.read(request);
  react(
    use(reader, READER, 'read'),
    (result: Untyped) => (result.done ? request.closeSteps() : request.chunkSteps(result.value)),
    request.errorSteps,
  );
}

/**
 * Locks a stream of any implementation to a new default reader.
 * https://streams.spec.whatwg.org/#readablestream-get-a-reader
 */
export function getReader<S extends AnyReadable>(stream: S): ReadableStreamDefaultReader<ChunkOf<S>> {
  return use(stream, READABLE, 'getReader');
}

/**
 * Reads one chunk. An exception in the request's steps becomes an unhandled rejection.
 * https://streams.spec.whatwg.org/#readablestreamdefaultreader-read-a-chunk
 */
export function readChunk<R extends AnyReader>(reader: R, request: ReadRequest<ChunkReadBy<R>>): void {
  requireInterface(reader, READER);
  const steps = (name: string): Callback => guarded(dictionaryMember(request, name), request, name);
  read(reader, { chunkSteps: steps('chunkSteps'), closeSteps: steps('closeSteps'), errorSteps: steps('errorSteps') });
}

function append(all: ByteRange, capacity: number, chunk: unknown): number {
  const byteLength = lengthOf(chunk);
  if (!byteLength) return capacity;
  if (all.byteLength + byteLength > capacity) {
    capacity = capacity + all.byteLength + byteLength;
    const larger = new Buffer(capacity);
    copyBytes(larger, 0, all, all.byteLength);
    all.buffer = larger;
  }
  copyBytes(
    all.buffer,
    all.byteLength,
    { buffer: bufferOf(chunk), byteOffset: offsetOf(chunk), byteLength },
    byteLength,
  );
  all.byteLength += byteLength;
  return capacity;
}

function readLoop(reader: unknown, succeed: (bytes: Bytes) => void, fail: (error: unknown) => void): void {
  const all: ByteRange = { buffer: new Buffer(0), byteOffset: 0, byteLength: 0 };
  let capacity = 0;
  // Queued chunks arrive inside read(). Looping over them, rather than recursing, spares the stack.
  let readsOwed = 0;
  const readNext = (): void => {
    if (readsOwed++) return;
    do read(reader, request);
    while (--readsOwed);
  };
  const request: ReadRequest = {
    chunkSteps(chunk) {
      try {
        if (typeOf(chunk) !== 'Uint8Array') throw mustBe('Each chunk', 'a Uint8Array');
        capacity = append(all, capacity, chunk);
      } catch (error) {
        return fail(error);
      }
      readNext();
    },
    closeSteps: () => succeed(bytesOf((capacity > all.byteLength ? cloneRange(all) : all).buffer, 0, all.byteLength)),
    errorSteps: fail,
  };
  readNext();
}

/**
 * Reads `Uint8Array` chunks to the end, and resolves with them joined into one.
 * https://streams.spec.whatwg.org/#readablestreamdefaultreader-read-all-bytes
 */
export function readAllBytes(reader: AnyReader): Promise<Bytes>;
/** Reads `Uint8Array` chunks to the end, and calls back with them joined into one, or with the error. */
export function readAllBytes(
  reader: AnyReader,
  successSteps: (bytes: Bytes) => void,
  failureSteps: (error: Untyped) => void,
): void;
export function readAllBytes(reader: AnyReader, success?: unknown, failure?: unknown): Promise<Bytes> | void {
  requireInterface(reader, READER);
  if (success !== undefined || failure !== undefined) {
    return readLoop(reader, guarded(success, undefined, 'successSteps'), guarded(failure, undefined, 'failureSteps'));
  }
  const outcome = defer<Bytes>();
  readLoop(reader, outcome.resolve, outcome.reject);
  return outcome.promise;
}

/**
 * Releases the lock of a default reader or a writer.
 * https://streams.spec.whatwg.org/#readablestreamdefaultreader-release
 * https://streams.spec.whatwg.org/#writablestreamdefaultwriter-release
 */
export function release(lock: AnyReader | AnyWriter): void {
  const isWriter = interfaceOf(lock, WRITER);
  if (!isWriter && !interfaceOf(lock, READER)) throw mustBe('The argument', 'a default reader or a writer');
  use(lock, isWriter ? WRITER : READER, 'releaseLock');
}

/**
 * Cancels a stream, directly or through its reader.
 * https://streams.spec.whatwg.org/#readablestreamdefaultreader-cancel
 * https://streams.spec.whatwg.org/#readablestream-cancel
 */
export function cancel(target: AnyReadable | AnyReader, reason?: unknown): Promise<void> {
  if (interfaceOf(target, READER)) return use(target, READER, 'cancel', reason);
  return use(target, READABLE, 'cancel', reason);
}
