import { extractHighWaterMark, extractSize, toStrategy } from '../queue/strategy';
import { desiredSize } from '../readable/stream';
import { Transform } from '../transform/stream';
import type { QueuingStrategy, Transformer, Untyped } from '../types';
import { checkReserved, toOptionalCallback, toOptionalObject } from '../webidl/conversions';
import {
  InternalRecord,
  type Shell,
  attach,
  defineInterface,
  illegalConstructor,
  shellFactory,
  unwrap,
  wrongThis,
} from '../webidl/interface';
import { slot } from '../webidl/slot';
import { type ReadableStream, wrapReadable } from './readable-stream';
import { type WritableStream, wrapWritable } from './writable-stream';

const STREAM = 'TransformStream';
const CONTROLLER = 'TransformStreamDefaultController';

function transformOf(controller: unknown): Transform {
  const transform = (controller as Shell | undefined)?.[slot];
  if (transform?.shell === controller && transform instanceof Transform) return transform;
  throw wrongThis(CONTROLLER);
}

/** Lets a transformer put out chunks, and end both sides of its stream. */
export class TransformStreamDefaultController<O = Untyped> {
  private constructor() {
    illegalConstructor();
  }

  /** Room left in the readable side's queue. */
  get desiredSize(): number | null {
    return desiredSize(transformOf(this).downstream);
  }

  enqueue(chunk: O = undefined!): void {
    transformOf(this).enqueue(chunk);
  }

  /** Errors both sides. */
  error(reason: Untyped = undefined): void {
    transformOf(this).errorBothSides(reason);
  }

  /** Closes the readable side and errors the writable side. */
  terminate(): void {
    transformOf(this).terminate();
  }
}
defineInterface(TransformStreamDefaultController, CONTROLLER);

const wrapTransform = shellFactory(TransformStreamDefaultController.prototype);

export class Sides extends InternalRecord {
  constructor(
    public readable: ReadableStream,
    public writable: WritableStream,
  ) {
    super();
  }

  override describe(): object {
    return { readable: this.readable, writable: this.writable };
  }
}

/** A writable stream whose chunks come out of a readable one, transformed. */
export class TransformStream<I = Untyped, O = Untyped> {
  /** https://streams.spec.whatwg.org/#ts-constructor */
  constructor(
    transformer: Transformer<I, O> = undefined!,
    writableStrategy: QueuingStrategy<I> = undefined!,
    readableStrategy: QueuingStrategy<O> = undefined!,
  ) {
    const members = toOptionalObject(transformer, 'The transformer');
    const forWritable = toStrategy(writableStrategy);
    const forReadable = toStrategy(readableStrategy);
    const cancel = toOptionalCallback(members.cancel, 'cancel');
    const flush = toOptionalCallback(members.flush, 'flush');
    const { readableType } = members;
    const start = toOptionalCallback(members.start, 'start');
    const transformMethod = toOptionalCallback(members.transform, 'transform');
    const { writableType } = members;
    checkReserved(readableType, 'readableType');
    checkReserved(writableType, 'writableType');
    const transform = new Transform(
      members,
      transformMethod,
      flush,
      cancel,
      extractHighWaterMark(forWritable, 1),
      extractSize(forWritable),
      extractHighWaterMark(forReadable, 0),
      extractSize(forReadable),
    );
    wrapTransform(transform);
    attach(this, new Sides(wrapReadable(transform.downstream), wrapWritable(transform.upstream)));
    transform.runStart(start);
  }

  get readable(): ReadableStream<O> {
    return unwrap(this, Sides, STREAM).readable;
  }

  get writable(): WritableStream<I> {
    return unwrap(this, Sides, STREAM).writable;
  }
}
defineInterface(TransformStream, STREAM);
