import type { ReadRequest } from '../../protocol';
import { readInto } from '../../readable/bytes/pull-into';
import type { ByteReadable } from '../../readable/bytes/stream';
import { Reader } from '../../readable/reader';
import { type Readable, ReadableState, cancelReadable, pendingReads } from '../../readable/stream';
import { markHandled } from '../../webidl/promises';
import { relayErrorOfLock } from '../hosts/node';
import { Half } from './half';
import { host, lockOnHost } from './host';

const NO_QUEUE = { highWaterMark: 0, size: undefined };

/** The record's reader, swapped first if it is of the other kind. */
function lockRecord(record: Readable, isBYOB: boolean): Reader {
  if (record.reader?.isBYOB === isBYOB) return record.reader;
  record.reader?.releaseLock();
  return new Reader(record, isBYOB);
}

/**
 * The underlying source of the host's stream that stands in front of a record. While a program uses the record, it
 * keeps that stream as locked, disturbed and ended as the record is. Once the platform reads or cancels the stream, the
 * host has taken it for good: chunks may be in its queue, so from then on programs too go through the host.
 */
export class ReadableHalf extends Half<Readable, ReadableStream, ReadableStreamDefaultReader> implements ReadRequest {
  readonly type = this.record.isBytes() && host.hasBytes ? 'bytes' : undefined;
  private hostController!: ReadableByteStreamController;
  private isReading = false;
  /** Node needs no disturbing: see `answerNode`. */
  private hasDisturbed = host.isNode;
  private hasEnded = false;

  makeFace(): ReadableStream {
    return new host.Readable(this, NO_QUEUE) as ReadableStream;
  }

  start(controller: ReadableByteStreamController): void {
    this.hostController = controller;
  }

  pull(): void {
    const { record } = this;
    if (this.isReading) return;
    this.isReading = true;
    this.take();
    // workerd reads a body into a buffer, which a tee would lend to its source and might never get back.
    const mayLend = !(host.isWorkerd && record.source?.upstream);
    const byteLength = mayLend && this.byobRequest()?.view!.byteLength;
    const reader = lockRecord(record, !!byteLength);
    if (!byteLength) return reader.read(this);
    const range = { buffer: new ArrayBuffer(byteLength), byteOffset: 0, byteLength };
    readInto(record as ByteReadable, range, Uint8Array, 1, this, false);
  }

  cancel(reason: unknown): Promise<void> {
    this.hasEnded = true;
    this.take();
    return cancelReadable(this.record, reason);
  }

  chunkSteps(chunk: unknown): void {
    this.isReading = false;
    if (!this.hasEnded) this.controllers().enqueue(this.hostController, chunk as Uint8Array<ArrayBuffer>);
    this.followEnd();
  }

  closeSteps(): void {
    this.isReading = false;
    this.followEnd();
  }

  errorSteps(): void {
    this.closeSteps();
  }

  onChange(): void {
    if (!this.wasTaken) this.followUse();
    this.followEnd();
    this.parent?.onChange();
  }

  protected isLockedOnHost(face: ReadableStream): boolean {
    return host.readables.locked(face);
  }

  private take(): void {
    const { reader } = this.record;
    this.wasTaken = true;
    // Node's adapters get a reader as a program does, and then use it as only the platform can.
    if (reader) reader.shell = undefined;
  }

  private followUse(): void {
    const { record, face } = this;
    const { reader, disturbed } = record;
    const mustDisturb = disturbed && !this.hasDisturbed;
    if ((reader || mustDisturb) && face && !this.isLocking) {
      this.setLock(lockOnHost(face));
      if (host.isBun) relayErrorOfLock(this, host.readers.closed(this.hostLock!), record);
    }
    const { hostLock } = this;
    if (!hostLock) return;
    // A `then` on every object would be shown the result of the host's read, so that waits while it can.
    if (mustDisturb && !(reader && 'then' in {})) this.disturb(hostLock);
    if (reader) return;
    host.readers.releaseLock(hostLock);
    this.setLock(undefined);
  }

  /** Only a read or a cancel disturbs a stream. The read is given a byte, so that it does not stay waiting. */
  private disturb(hostReader: ReadableStreamDefaultReader): void {
    this.hasDisturbed = true;
    const isErrored = this.controllers().desiredSize(this.hostController) === null;
    if (this.hasEnded || isErrored) return markHandled(host.readers.cancel(hostReader));
    this.controllers().enqueue(this.hostController, new Uint8Array(1));
    host.readers.read(hostReader);
  }

  private followEnd(): void {
    const { record, hasEnded } = this;
    const { state, storedError } = record;
    // A record ends just before the read that took its last chunk is answered.
    if (state === ReadableState.Readable || (this.isReading && !pendingReads(record))) return;
    this.hasEnded = true;
    try {
      if (state === ReadableState.Errored) return this.controllers().error(this.hostController, storedError);
      if (!hasEnded) this.controllers().close(this.hostController);
      if (this.wasTaken && !this.isReading) this.byobRequest()?.respond(0);
    } catch {
      // The host's read was partway through an element, and has been told so. Or Bun 1.1 has refused a second error.
    }
  }

  private byobRequest(): ReadableStreamBYOBRequest | null | undefined {
    return this.type && host.byteControllers.byobRequest(this.hostController);
  }

  private controllers(): typeof host.byteControllers {
    return this.type ? host.byteControllers : host.chunkControllers;
  }
}
