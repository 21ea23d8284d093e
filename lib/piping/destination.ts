import {
  type Writable,
  WritableState,
  abortWritable,
  acceptsWrites,
  advanceQueue,
  chunkSize,
  closeWritable,
  hasBackpressure,
  queueWrite,
} from '../writable/stream';

/** What a pipe knows of the stream it writes to, and where it registers to be told of changes. */
export type DestinationState = Pick<
  Writable,
  'shell' | 'state' | 'storedError' | 'closeRequest' | 'producer' | 'observer'
>;

/** The writing end of a pipe: one of our streams, or another implementation's. */
export interface Destination {
  readonly stream: DestinationState;
  /** Only while the stream may be closing for all the pipe knows: writes a chunk, and says whether it was accepted. */
  offer?: (chunk: unknown, onAnswer: (isAccepted: boolean) => void) => void;
  hasRoom(): boolean;
  /** Whether any chunk has yet to be written. */
  isDraining(): boolean;
  write(chunk: unknown): void;
  /** Starts on the queue, if the sink has become ready since the pipe last looked. */
  resume(): void;
  close(): Promise<unknown>;
  abort(reason: unknown): Promise<unknown>;
  releaseLock(): void;
}

export class OwnDestination implements Destination {
  private hasQueued = false;

  constructor(readonly stream: Writable) {}

  hasRoom(): boolean {
    return acceptsWrites(this.stream) && !hasBackpressure(this.stream);
  }

  isDraining(): boolean {
    const { queue, state } = this.stream;
    // A chunk with a bad size never reaches the queue, but its write is unsettled until the stream has errored.
    return queue.length > 0 || (this.hasQueued && state === WritableState.Erroring);
  }

  write(chunk: unknown): void {
    const { stream } = this;
    const size = chunkSize(stream, chunk);
    if (!acceptsWrites(stream)) return;
    this.hasQueued = true;
    queueWrite(stream, chunk, size);
  }

  resume(): void {
    advanceQueue(this.stream);
  }

  close(): Promise<void> {
    return closeWritable(this.stream);
  }

  abort(reason: unknown): Promise<void> {
    return abortWritable(this.stream, reason);
  }

  /** The pipe itself was the lock. */
  releaseLock(): void {}
}
