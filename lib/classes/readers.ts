import type { ReadRequest } from '../protocol';
import { readInto } from '../readable/bytes/pull-into';
import type { ByteReadable } from '../readable/bytes/stream';
import { Reader } from '../readable/reader';
import { Readable, cancelReadable, hasQueuedChunk, readQueuedChunk } from '../readable/stream';
import type {
  ReadableStreamBYOBReadResult,
  ReadableStreamBYOBReaderReadOptions,
  ReadableStreamDefaultReadResult,
  Untyped,
} from '../types';
import { checkNotEmpty, constructorOf, toByteRange } from '../webidl/buffers';
import { toDictionary, toOptionalCount } from '../webidl/conversions';
import { mustBe, outOfRange, releasedError, wrongValue } from '../webidl/errors';
import { type Shell, attach, defineInterface, recordOf, shellFactory, wrongThis } from '../webidl/interface';
import { NativePromise, defer, promiseOf, rejectOnThrow, rejected } from '../webidl/promises';
import { slot } from '../webidl/slot';
import type { ReadableStream } from './readable-stream';

const DEFAULT_READER = 'ReadableStreamDefaultReader';
const BYOB_READER = 'ReadableStreamBYOBReader';

/** Web IDL lists a dictionary's members alphabetically. */
class PendingRead implements ReadRequest {
  constructor(
    private readonly resolve: (result: Untyped) => void,
    readonly errorSteps: (error: unknown) => void,
  ) {}

  chunkSteps(value: unknown): void {
    this.resolve({ done: false, value });
  }

  closeSteps(value?: unknown): void {
    this.resolve({ done: true, value });
  }
}

function setUp(shell: object, streamShell: unknown, isBYOB: boolean): void {
  const stream = recordOf(streamShell, Readable);
  if (!stream) throw mustBe('The argument', 'a ReadableStream');
  attach(shell, new Reader(stream, isBYOB));
}

function readerOf(shell: unknown, isBYOB: boolean): Reader {
  const reader = recordOf(shell, Reader);
  if (reader?.isBYOB !== isBYOB) throw wrongThis(isBYOB ? BYOB_READER : DEFAULT_READER);
  return reader;
}

function lockedStream({ stream }: Reader): Readable {
  if (!stream) throw releasedError('reader');
  return stream;
}

/** A lock on a stream, through which to read its chunks. */
export class ReadableStreamDefaultReader<R = Untyped> {
  constructor(stream: ReadableStream<R>) {
    setUp(this, stream, false);
  }

  read(): Promise<ReadableStreamDefaultReadResult<R>> {
    const reader = (this as unknown as Shell | undefined)?.[slot];
    if (!(reader?.shell === this && reader instanceof Reader && !reader.isBYOB))
      return rejected(wrongThis(DEFAULT_READER));
    const { stream } = reader;
    if (!stream) return rejected(releasedError('reader'));
    if (hasQueuedChunk(stream)) return promiseOf({ done: false, value: readQueuedChunk(stream) as R });
    const { promise, resolve, reject } = defer<Untyped>();
    reader.read(new PendingRead(resolve, reject));
    return promise;
  }

  /** Unlocks the stream. Pending reads are rejected; unread chunks stay in the stream. */
  releaseLock(): void {
    readerOf(this, false).releaseLock();
  }

  /** Fulfils when the stream closes. Rejects when it errors or the lock is released. */
  get closed(): Promise<void> {
    return rejectOnThrow(() => readerOf(this, false).getClosed());
  }

  cancel(reason: Untyped = undefined): Promise<void> {
    return rejectOnThrow(() => cancelReadable(lockedStream(readerOf(this, false)), reason));
  }
}
defineInterface(ReadableStreamDefaultReader, DEFAULT_READER);

export const wrapDefaultReader = shellFactory(ReadableStreamDefaultReader.prototype);

/** A lock on a byte stream, through which to read into buffers of your own. */
export class ReadableStreamBYOBReader {
  constructor(stream: ReadableStream<Uint8Array>) {
    setUp(this, stream, true);
  }

  /** Detaches `view`, and resolves with a new view of the same memory that covers the bytes read. */
  read<T extends ArrayBufferView>(view: T): Promise<ReadableStreamBYOBReadResult<T>>;
  // Two overloads, because then TypeScript does not compare T's constraint, which differs between hosts' types.
  read<T extends ArrayBufferView>(
    view: T,
    options?: ReadableStreamBYOBReaderReadOptions,
  ): Promise<ReadableStreamBYOBReadResult<T>>;
  read<T extends ArrayBufferView>(
    view: T,
    options: ReadableStreamBYOBReaderReadOptions = undefined!,
  ): Promise<ReadableStreamBYOBReadResult<T>> {
    // The executor turns what is thrown into a rejection.
    return new NativePromise((resolve, reject) => {
      const reader = readerOf(this, true);
      let range = toByteRange(view);
      const min = toOptionalCount(toDictionary(options, 'The options').min, 'min') ?? 1;
      // Reading the options may have run code that detached the view.
      if (options) range = toByteRange(view);
      checkNotEmpty(range);
      if (!min) throw wrongValue('min', 'at least 1');
      const View = constructorOf(view);
      const minimumFill = min * (View.BYTES_PER_ELEMENT ?? 1);
      if (minimumFill > range.byteLength)
        throw outOfRange('min must be at most the length of the view', 'OUT_OF_RANGE');
      const request = new PendingRead(resolve, reject);
      readInto(lockedStream(reader) as ByteReadable, range, View, minimumFill, request, true);
    });
  }

  /** Unlocks the stream. Pending reads are rejected; unread bytes stay in the stream. */
  releaseLock(): void {
    readerOf(this, true).releaseLock();
  }

  /** Fulfils when the stream closes. Rejects when it errors or the lock is released. */
  get closed(): Promise<void> {
    return rejectOnThrow(() => readerOf(this, true).getClosed());
  }

  cancel(reason: Untyped = undefined): Promise<void> {
    return rejectOnThrow(() => cancelReadable(lockedStream(readerOf(this, true)), reason));
  }
}
defineInterface(ReadableStreamBYOBReader, BYOB_READER);

export const wrapBYOBReader = shellFactory(ReadableStreamBYOBReader.prototype);
