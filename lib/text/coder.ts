// What the two text streams share: https://streams.spec.whatwg.org/#other-specs-ts-wrapping

import { InternalRecord } from '../webidl/interface';
import type { Dictionary } from '../webidl/intrinsics';

export interface Controller<Chunk> {
  enqueue(chunk: Chunk): void;
}

/** Kept apart from the record, because WebKit never collects a stream that its transformer can reach. */
export interface TextTransformer<Chunk> {
  transform(chunk: unknown, controller: Controller<Chunk>): void;
  flush(controller: Controller<Chunk>): void;
}

type Sides = { readable: unknown; writable: unknown };

/** Any implementation's TransformStream. */
export type TransformClass = new (transformer: TextTransformer<unknown>) => Sides;

/** A text stream's record. */
export abstract class Coder extends InternalRecord {
  constructor(
    /** The TransformStream. A side is asked of it only when wanted, since a script tag makes each on demand. */
    readonly sides: Sides,
    readonly attributes: Dictionary,
  ) {
    super();
  }

  override describe(): object {
    return Object.assign({ readable: this.sides.readable, writable: this.sides.writable }, this.attributes);
  }
}
