import type { OmittedChunk, Untyped } from '../types';
import { mustBe, releasedError } from '../webidl/errors';
import { type Shell, attach, defineInterface, recordOf, shellFactory, unwrap, wrongThis } from '../webidl/interface';
import { rejectOnThrow, rejected } from '../webidl/promises';
import { slot } from '../webidl/slot';
import { Writable, abortWritable, closeWritable, desiredSize } from '../writable/stream';
import { Writer, write } from '../writable/writer';
import type { WritableStream } from './writable-stream';

const NAME = 'WritableStreamDefaultWriter';

function writerOf(shell: unknown): Writer | undefined {
  const writer = (shell as Shell | undefined)?.[slot];
  return writer?.shell === shell && writer instanceof Writer ? writer : undefined;
}

function lockedStreamOf(shell: unknown): Writable {
  const { stream } = unwrap(shell, Writer, NAME);
  if (!stream) throw releasedError('writer');
  return stream;
}

/** A lock on a stream, through which to write chunks. */
export class WritableStreamDefaultWriter<W = Untyped> {
  constructor(stream: WritableStream<W>) {
    const record = recordOf(stream, Writable);
    if (!record) throw mustBe('The argument', 'a WritableStream');
    attach(this, new Writer(record));
  }

  /** Fulfils when the stream closes. Rejects when it errors or the lock is released. */
  get closed(): Promise<void> {
    return writerOf(this)?.closedPromise.get() ?? rejected(wrongThis(NAME));
  }

  /** Room left in the queue. Negative when it is over-full, and null once the stream has errored. */
  get desiredSize(): number | null {
    return desiredSize(lockedStreamOf(this));
  }

  /** Pending for as long as the queue has no room. */
  get ready(): Promise<void> {
    return writerOf(this)?.readyPromise.get() ?? rejected(wrongThis(NAME));
  }

  abort(reason: Untyped = undefined): Promise<void> {
    return rejectOnThrow(() => abortWritable(lockedStreamOf(this), reason));
  }

  close(): Promise<void> {
    return rejectOnThrow(() => closeWritable(lockedStreamOf(this)));
  }

  /** Unlocks the stream. Writes already made carry on. */
  releaseLock(): void {
    unwrap(this, Writer, NAME).releaseLock();
  }

  /** Queues a chunk, and fulfils once the sink has written it. */
  write(chunk: W | OmittedChunk): Promise<void>;
  write(chunk: W = undefined!): Promise<void> {
    const writer = writerOf(this);
    return writer ? write(writer, chunk) : rejected(wrongThis(NAME));
  }
}
defineInterface(WritableStreamDefaultWriter, NAME);

export const wrapWriter = shellFactory(WritableStreamDefaultWriter.prototype);
