import type { Failure } from '../../foreign/reader';
import type { Bytes } from '../../types';
import { endedError, lockedError, mustBe } from '../../webidl/errors';
import { defer, react } from '../../webidl/promises';
import { checkCount, checkSize, toBytes, toOptions } from '../arguments';
import { JobQueue, captureScope } from '../context';
import { hasMethod, ignore, isWritable } from '../streams';
import type { AnyWritable, AnyWriter } from '../types';
import { Packer, endsInHalfPair, utf8Length } from './packer';

/** The options of a `BufferedWriter`. */
export interface BufferedWriterOptions {
  /** The size of the blocks that the sink is given. The default is 64 KiB. */
  blockSize?: number;
  /** The number of buffered bytes from which `write` returns false. The default is 1 MiB. */
  highWaterMark?: number;
  /** The most bytes to buffer, beyond which `write` throws. The default is 1 GiB. */
  maxBufferedBytes?: number;
}

/** Strings are joined up to this length before they are encoded, which is far cheaper than encoding each. */
const JOINED_LENGTH = 4096;
/** The most that one UTF-16 code unit takes in UTF-8. */
const BYTES_PER_UNIT = 3;

/** Packs many small synchronous writes into large blocks, for a WritableStream or a synchronous function. */
export class BufferedWriter {
  private readonly packer: Packer;
  private readonly writer: AnyWriter<Bytes> | undefined;
  /** A block mixes the writes of many callers, so the stream is used in the async context of none of them. */
  private readonly context = captureScope() ?? new JobQueue();
  private readonly highWaterMark: number;
  private readonly limit: number;
  /** Accepted, and yet to be encoded. */
  private text = '';
  /** How many more bytes can be taken with no check, and no change to `hasRoom`. Negative when none can. */
  private allowance = -1;
  private hasRoom = true;
  /** Bytes that the stream has been given and has yet to write. */
  private inFlight = 0;
  private lastWrite: Promise<void> | undefined;
  private isPacking = false;
  private closing: Promise<void> | undefined;
  private isClosed = false;
  private failure: Failure | undefined;
  private waiting: { promise: Promise<void>; wake(): void } | undefined;

  /** Makes a writer for `sink`: a stream, which it locks, or a synchronous function that is called with each block. */
  constructor(sink: AnyWritable<Bytes> | ((block: Bytes) => void), options?: BufferedWriterOptions) {
    const { blockSize = 2 ** 16, highWaterMark = 2 ** 20, maxBufferedBytes = 2 ** 30 } = toOptions(options);
    checkCount(blockSize, 'blockSize', 4);
    this.limit = checkSize(maxBufferedBytes, 'maxBufferedBytes');
    // A caller who heeds backpressure must hear of it well before the limit. An empty buffer always has room.
    this.highWaterMark = Math.max(Math.min(checkSize(highWaterMark, 'highWaterMark'), this.limit / 2), 1);
    if (typeof sink === 'function') {
      this.highWaterMark = this.limit = Infinity;
      this.packer = new Packer(blockSize, block => this.callSink(sink, block));
      return;
    }
    if (!isWritable(sink)) {
      throw mustBe('The sink', 'a WritableStream or a function; Writable.toWeb() adapts a Node stream');
    }
    if (sink.locked) throw lockedError('writer');
    this.packer = new Packer(blockSize, block => this.send(block));
    this.writer = sink.getWriter();
    const onEnded = (error: unknown): unknown => this.closing ?? this.fail(error);
    this.writer.closed.then(() => onEnded(endedError('write to')), onEnded);
  }

  /** How many accepted bytes the sink has yet to finish writing. */
  get bufferedBytes(): number {
    return this.failure ? 0 : this.packedBytes() + utf8Length(this.text);
  }

  /** A promise that fulfils when `write` would return true again. It rejects if the sink has failed. */
  get ready(): Promise<void> {
    if (this.waiting) return this.waiting.promise;
    const { promise: woken, resolve: wake } = defer();
    const promise = react(woken, () => this.checkNotFailed());
    promise.catch(ignore);
    if (this.hasRoom || this.failure) wake();
    else this.waiting = { promise, wake };
    return promise;
  }

  /** Accepts all of `data`, or throws and accepts none. Returns false when the caller should await `ready`. */
  write(data: string | ArrayBufferView | ArrayBufferLike): boolean {
    if (typeof data === 'string' && data.length * BYTES_PER_UNIT <= this.allowance) {
      this.text += data;
      this.allowance -= data.length * BYTES_PER_UNIT;
    } else if (data instanceof Uint8Array && !this.text && data.length <= this.allowance && this.packer.fitIn(data)) {
      this.allowance -= data.length;
    } else {
      this.checkAndPack(data);
    }
    return this.hasRoom;
  }

  /** Sends the block that is being filled, and fulfils once the sink has written everything accepted so far. */
  async flush(): Promise<void> {
    if (this.closing) return this.closing;
    this.sendAll(false);
    await this.lastWrite;
    this.checkNotFailed();
  }

  /** Flushes, then closes the stream and releases it. */
  close(): Promise<void> {
    // The sink may call this from inside a write, which is refused and must not count as the close.
    return this.isPacking ? this.flush() : (this.closing ??= this.finish());
  }

  /** Discards what is buffered, then aborts the stream and releases it. */
  async abort(reason?: unknown): Promise<void> {
    if (this.failure || this.isClosed) return;
    const aborted = this.useWriter(writer => writer.abort(reason));
    this.fail(reason ?? new TypeError('The BufferedWriter was aborted; use a new one'));
    await aborted;
  }

  private async finish(): Promise<void> {
    this.sendAll(true);
    this.allowance = -1;
    try {
      await this.useWriter(writer => writer.close());
    } catch (error) {
      // A stream that has already failed refuses to close, and only `closed` says why.
      await this.writer!.closed.then(
        () => this.fail(error),
        cause => this.fail(cause),
      );
      this.checkNotFailed();
    }
    this.writer?.releaseLock();
    this.isClosed = true;
  }

  private checkAndPack(data: unknown): void {
    if (this.closing && !this.failure) throw new TypeError('The BufferedWriter is closed; use a new one');
    this.startPacking();
    try {
      if (typeof data === 'string') {
        const text = this.text + data;
        if (this.packedBytes() + text.length * BYTES_PER_UNIT > this.limit) this.checkLimit(utf8Length(text));
        this.packText(text, false);
      } else {
        const bytes = toBytes(data, "write()'s argument");
        const { text } = this;
        if (this.packedBytes() + text.length * BYTES_PER_UNIT + bytes.length > this.limit) {
          this.checkLimit(utf8Length(text) + bytes.length);
        }
        if (text) this.packText(text, true);
        this.packer.addBytes(bytes);
      }
    } finally {
      this.endPacking();
    }
    // The sink may have aborted this very write.
    this.checkNotFailed();
  }

  private sendAll(isFinal: boolean): void {
    this.startPacking();
    try {
      this.packText(this.text, isFinal);
      this.packer.seal();
    } finally {
      this.endPacking();
    }
  }

  /** Half a surrogate pair waits for its other half, unless no string is to follow. */
  private packText(text: string, isFinal: boolean): void {
    const keepsHalf = !isFinal && endsInHalfPair(text);
    this.text = keepsHalf ? text.slice(-1) : '';
    this.packer.addText(keepsHalf ? text.slice(0, -1) : text);
  }

  private startPacking(): void {
    this.checkNotFailed();
    if (this.isPacking) throw new TypeError('A sink cannot use its own BufferedWriter while it is being given a block');
    this.isPacking = true;
    this.allowance = -1;
  }

  /** Works out backpressure, and how much `write` can take before it has to look again. */
  private endPacking(): void {
    // With nothing in flight, only sending the unfinished block can end the backpressure.
    if (!this.inFlight && !this.failure && this.packer.used >= this.highWaterMark) this.packer.seal();
    this.isPacking = false;
    if (this.failure) return;
    const packed = this.packedBytes();
    this.hasRoom = packed < this.highWaterMark;
    const room = (this.hasRoom ? this.highWaterMark - 1 : this.limit) - packed;
    const allowance = Math.min(room, JOINED_LENGTH * BYTES_PER_UNIT) - this.text.length * BYTES_PER_UNIT;
    if (!this.closing) this.allowance = Math.floor(allowance);
    if (this.hasRoom) this.wake();
  }

  private packedBytes(): number {
    return this.inFlight + this.packer.used;
  }

  private checkLimit(added: number): void {
    if (this.packedBytes() + added <= this.limit) return;
    throw new RangeError(
      `This write would buffer more than maxBufferedBytes (${this.limit}), and was refused. ` +
        'Await ready when write() returns false, raise the limit, or use a synchronous sink function',
    );
  }

  private checkNotFailed(): void {
    if (this.failure) throw this.failure.error;
  }

  private callSink(sink: (block: Bytes) => unknown, block: Bytes): void {
    try {
      const result = sink(block);
      if (hasMethod(result, 'then')) {
        (result as Promise<unknown>).then(undefined, ignore);
        throw mustBe(
          'A sink function',
          'synchronous; for one that returns a promise, use new WritableStream({ write })',
        );
      }
    } catch (error) {
      this.fail(error);
    }
    this.checkNotFailed();
  }

  private send(block: Bytes): void {
    if (this.failure) return;
    const { length } = block;
    this.inFlight += length;
    this.lastWrite = this.useWriter(writer => writer.write(block))!.then(
      () => {
        this.inFlight -= length;
        if (this.failure) return;
        this.startPacking();
        this.packText(this.text, false);
        this.endPacking();
      },
      error => this.fail(error),
    );
  }

  private fail(error: unknown): void {
    if (this.failure) return;
    this.failure = { error };
    this.text = '';
    this.allowance = -1;
    this.useWriter(writer => writer.releaseLock());
    this.wake();
  }

  private useWriter<T>(job: (writer: AnyWriter<Bytes>) => T): T | Promise<void> | undefined {
    const { writer, context } = this;
    if (!writer) return undefined;
    if (context instanceof JobQueue) return context.run(() => job(writer) as void | Promise<void>);
    return context.runInAsyncScope(() => job(writer));
  }

  private wake(): void {
    this.waiting?.wake();
    this.waiting = undefined;
  }
}
