import { Fifo } from '../queue/fifo';
import { endedError, lockedError, releasedError } from '../webidl/errors';
import { InternalRecord } from '../webidl/interface';
import { LazyPromise } from '../webidl/lazy-promise';
import { defer, rejected } from '../webidl/promises';
import {
  type Writable,
  WritableState,
  acceptsWrites,
  chunkSize,
  hasBackpressure,
  isLocked,
  queueWrite,
} from './stream';

/** A program's lock on a writable stream. */
export class Writer extends InternalRecord {
  stream: Writable | undefined;
  readonly readyPromise = new LazyPromise();
  readonly closedPromise = new LazyPromise();
  /** Whether the stream had already errored when the lock was taken, which settled `closed` for good. */
  private readonly cameLate: boolean;

  /** https://streams.spec.whatwg.org/#set-up-writable-stream-default-writer */
  constructor(stream: Writable) {
    super();
    if (isLocked(stream)) throw lockedError('writer');
    this.stream = stream;
    stream.writer = this;
    stream.observer?.onChange();
    const { state, storedError } = stream;
    this.cameLate = state === WritableState.Errored;
    if (this.cameLate) this.closedPromise.reject(() => storedError);
    if (state === WritableState.Closed) this.closedPromise.resolve();
    if (this.cameLate || state === WritableState.Erroring) this.readyPromise.reject(() => storedError);
    else if (!acceptsWrites(stream) || !hasBackpressure(stream)) this.readyPromise.resolve();
  }

  override describe(): object {
    return { stream: this.stream?.shell };
  }

  rejectClosed(error: unknown): void {
    if (!this.cameLate) this.closedPromise.reject(() => error);
  }

  /** https://streams.spec.whatwg.org/#writable-stream-default-writer-release */
  releaseLock(): void {
    const { stream } = this;
    if (!stream) return;
    let error: TypeError | undefined;
    const getError = (): TypeError => (error ??= releasedError('writer'));
    this.readyPromise.reject(getError);
    this.closedPromise.reject(getError);
    this.stream = stream.writer = undefined;
    stream.observer?.onChange();
  }
}

/** https://streams.spec.whatwg.org/#writable-stream-default-writer-write */
export function write(writer: Writer, chunk: unknown): Promise<void> {
  const { stream } = writer;
  const size = stream !== undefined ? chunkSize(stream, chunk) : 0;
  // size() may have released the lock.
  if (stream === undefined || writer.stream === undefined) return rejected(releasedError('writer'));
  return requestWrite(stream, chunk, size);
}

/** The rest of a write, once its chunk has been measured. */
export function requestWrite(stream: Writable, chunk: unknown, size: number): Promise<void> {
  if (!acceptsWrites(stream)) {
    const { state } = stream;
    const hasFailed = state === WritableState.Errored || (state === WritableState.Erroring && !stream.closeRequest);
    return rejected(hasFailed ? stream.storedError : endedError('write to'));
  }
  const request = defer();
  (stream.writeRequests ??= new Fifo()).push(request);
  queueWrite(stream, chunk, size);
  return request.promise;
}
