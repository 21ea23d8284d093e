import { type DefaultReadable, enqueueChunk, requestClose } from '../readable/default-controller';
import { canCloseOrEnqueue, desiredSize, errorReadable } from '../readable/stream';
import { ProgramSource } from '../readable/underlying-source';
import type { Untyped } from '../types';
import { CONTROLLER_CLOSED, endedError } from '../webidl/errors';
import { type Shell, defineInterface, illegalConstructor, shellFactory, wrongThis } from '../webidl/interface';
import { slot } from '../webidl/slot';

const NAME = 'ReadableStreamDefaultController';

export class DefaultSource extends ProgramSource<DefaultReadable> {}

function streamOf(controller: unknown): DefaultReadable {
  const source = (controller as Shell | undefined)?.[slot];
  if (source?.shell === controller && source instanceof DefaultSource) return source.stream;
  throw wrongThis(NAME);
}

/** Lets an underlying source fill, close or error its stream. */
export class ReadableStreamDefaultController<R = Untyped> {
  private constructor() {
    illegalConstructor();
  }

  /** Room left in the queue. Negative when it is over-full, and null once the stream has errored. */
  get desiredSize(): number | null {
    return desiredSize(streamOf(this));
  }

  /** Closes the stream once its queued chunks have been read. */
  close(): void {
    const stream = streamOf(this);
    if (!canCloseOrEnqueue(stream)) throw endedError('close', CONTROLLER_CLOSED);
    requestClose(stream);
  }

  enqueue(chunk: R = undefined!): void {
    const stream = streamOf(this);
    if (!canCloseOrEnqueue(stream)) throw endedError('enqueue into', CONTROLLER_CLOSED);
    enqueueChunk(stream, chunk);
  }

  /** Errors the stream, discarding its queued chunks. */
  error(error: Untyped = undefined): void {
    errorReadable(streamOf(this), error);
  }
}
defineInterface(ReadableStreamDefaultController, NAME);

export const wrapDefaultSource = shellFactory(ReadableStreamDefaultController.prototype);
