// What the two text streams share: https://streams.spec.whatwg.org/#other-specs-ts-wrapping

import { InternalRecord, attach } from '../webidl/interface';
import type { Dictionary } from '../webidl/intrinsics';

export interface Output<Chunk> {
  enqueue(chunk: Chunk): void;
}

/** A text stream's record, which is also the transformer of the stream that it wraps. */
export abstract class Coder extends InternalRecord {
  constructor(readonly attributes: Dictionary) {
    super();
  }

  abstract transform(chunk: unknown, output: Output<unknown>): void;

  abstract flush(output: Output<unknown>): void;

  override describe(): object {
    return this.attributes;
  }
}

/** Any implementation's TransformStream. */
export type TransformClass = new (transformer: Coder) => { readable: unknown; writable: unknown };

export function setUp(shell: object, coder: Coder, Transform: TransformClass): void {
  const { readable, writable } = new Transform(coder);
  coder.attributes.readable = readable;
  coder.attributes.writable = writable;
  attach(shell, coder);
}
