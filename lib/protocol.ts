// The members of records that code outside the core relies on: the extensions and millrace/platform reach them through
// `slot`, on streams that may come from another copy or version of millrace. Add to this file; never change it.

export interface SharedRecord {
  /** The public object that this record is behind. */
  shell: object | undefined;
}

export interface ReadableDescription {
  state: 'readable' | 'closed' | 'errored';
  locked: boolean;
  supportsBYOB: boolean;
  disturbed: boolean;
  /** close() has been called, and the stream closes once its queue is read. */
  closing: boolean;
  queuedChunks: number;
  desiredSize: number | null;
  pendingReads: number;
  /** The source's start() or pull() has yet to settle. */
  busy: boolean;
  error: unknown;
}

export interface WritableDescription {
  state: 'writable' | 'closed' | 'erroring' | 'errored';
  locked: boolean;
  closing: boolean;
  /** Counts the chunk that is being written. */
  queuedChunks: number;
  desiredSize: number | null;
  /** The sink's start(), write() or close() has yet to settle. */
  busy: boolean;
  error: unknown;
}

export interface SharedStreamRecord<Description> extends SharedRecord {
  describe(): Description;
  /**
   * The streams before and after this one: across a pipe, or the other side of its TransformStream. A tee's branch has
   * the stream that was teed before it.
   */
  neighbours(): [upstream: object | undefined, downstream: object | undefined];
}

export interface SharedReadableRecord extends SharedStreamRecord<ReadableDescription> {
  /** Set just before tee() is called on a default stream, to give the second branch what this makes of each chunk. */
  cloneForBranch2?: (chunk: unknown) => unknown;
}

/** https://streams.spec.whatwg.org/#read-request, and read-into requests, whose close steps may be given a view. */
export interface ReadRequest {
  chunkSteps(chunk: unknown): void;
  closeSteps(chunk?: unknown): void;
  errorSteps(error: unknown): void;
}

export interface SharedReaderRecord extends SharedRecord {
  /** Undefined once the lock is released. */
  stream: SharedStreamRecord<ReadableDescription> | undefined;
  isBYOB: boolean;
  /** https://streams.spec.whatwg.org/#readable-stream-default-reader-read, for a default reader that has its lock. */
  read(request: ReadRequest): void;
}
