// What the two text streams share: https://streams.spec.whatwg.org/#other-specs-ts-wrapping

import { InternalRecord, attach } from '../webidl/interface';
import type { Dictionary } from '../webidl/intrinsics';

export interface Output<Chunk> {
  enqueue(chunk: Chunk): void;
}

type Sides = { readable: unknown; writable: unknown };

/** A text stream's record, which is also the transformer of the stream that it wraps. */
export abstract class Coder extends InternalRecord {
  /** The TransformStream. A side is asked of it only when wanted, since a script tag makes each on demand. */
  sides!: Sides;

  constructor(readonly attributes: Dictionary) {
    super();
  }

  abstract transform(chunk: unknown, output: Output<unknown>): void;

  abstract flush(output: Output<unknown>): void;

  override describe(): object {
    return Object.assign({ readable: this.sides.readable, writable: this.sides.writable }, this.attributes);
  }
}

/** Any implementation's TransformStream. */
export type TransformClass = new (transformer: Coder) => Sides;

export function setUp(shell: object, coder: Coder, Transform: TransformClass): void {
  coder.sides = new Transform(coder);
  attach(shell, coder);
}
