// The core knows nothing of operators and broadcasts, so they tell inspect() and readMany() of themselves here.

import type { ReadableDescription } from '../protocol';

export interface Link {
  /** Of several sources, the one that the stream is waiting for. */
  source(): object | undefined;
  /** Chunks taken from the source that are not in the stream's own queue yet. */
  heldChunks(): number;
  /** What the stream is waiting for, if that is not its source. */
  obstacle(): string | undefined;
  /** Moves into the stream's queue the held chunks that need wait for nothing. */
  handOver?(): void;
}

/** By the stream that the link feeds. */
export const links = /* @__PURE__ */ new WeakMap<object, Link>();

/** By a stream that only stands for the queue between two stages: describes that queue. */
export const standIns = /* @__PURE__ */ new WeakMap<object, () => ReadableDescription>();

/** By source: what reads it, which knows the stream that sets its pace. */
export const readers = /* @__PURE__ */ new WeakMap<object, { output(): object | undefined }>();
