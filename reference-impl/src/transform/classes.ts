/** https://streams.spec.whatwg.org/#ts: internal slots, and the steps of constructors, methods and getters. */
import { ExtractHighWaterMark, ExtractSizeAlgorithm, type QueuingStrategy } from '../queuing-strategies';
import { ReadableStream } from '../readable/classes';
import { ReadableStreamDefaultControllerGetDesiredSize } from '../readable/default-controller';
import { defaultControllerOf } from '../readable/stream';
import type { CancelAlgorithm } from '../readable/types';
import { type Callback, toDictionary } from '../webidl/conversions';
import { PlatformObject } from '../webidl/platform-objects';
import { Capability } from '../webidl/promises';
import { type CloseAlgorithm, WritableStream, type WriteAlgorithm } from '../writable/classes';
import {
  SetUpTransformStreamDefaultControllerFromTransformer,
  TransformStreamDefaultControllerEnqueue,
  TransformStreamDefaultControllerError,
  TransformStreamDefaultControllerTerminate,
} from './default-controller';
import { InitializeTransformStream } from './stream';

export interface Transformer {
  start?: Callback<unknown>;
  transform?: Callback<Promise<unknown>>;
  flush?: Callback<Promise<unknown>>;
  cancel?: Callback<Promise<unknown>>;
  readableType?: unknown;
  writableType?: unknown;
}

export class TransformStream extends PlatformObject {
  readonly interfaceName = 'TransformStream';
  backpressure: boolean | undefined;
  backpressureChangePromise: Capability | undefined;
  controller!: TransformStreamDefaultController;
  readable!: ReadableStream;
  writable!: WritableStream;

  constructorSteps(
    transformer: object | null = null,
    writableStrategy: QueuingStrategy,
    readableStrategy: QueuingStrategy,
  ): void {
    const dict = toDictionary<Transformer>(transformer, 'Transformer');
    if (dict.readableType !== undefined) throw new RangeError('A transformer cannot have a readableType');
    if (dict.writableType !== undefined) throw new RangeError('A transformer cannot have a writableType');
    const readableHighWaterMark = ExtractHighWaterMark(readableStrategy, 0);
    const readableSizeAlgorithm = ExtractSizeAlgorithm(readableStrategy);
    const writableHighWaterMark = ExtractHighWaterMark(writableStrategy, 1);
    const writableSizeAlgorithm = ExtractSizeAlgorithm(writableStrategy);
    const startPromise = new Capability();
    InitializeTransformStream(
      this,
      startPromise.promise,
      writableHighWaterMark,
      writableSizeAlgorithm,
      readableHighWaterMark,
      readableSizeAlgorithm,
    );
    SetUpTransformStreamDefaultControllerFromTransformer(this, transformer, dict);
    startPromise.resolve(dict.start?.(transformer, this.controller));
  }
}

export class TransformStreamDefaultController extends PlatformObject {
  readonly interfaceName = 'TransformStreamDefaultController';
  cancelAlgorithm: CancelAlgorithm | undefined;
  finishPromise: Capability | undefined;
  flushAlgorithm: CloseAlgorithm | undefined;
  stream!: TransformStream;
  transformAlgorithm: WriteAlgorithm | undefined;

  get desiredSize(): number | null {
    return ReadableStreamDefaultControllerGetDesiredSize(defaultControllerOf(this.stream.readable));
  }

  enqueue(chunk: unknown): void {
    TransformStreamDefaultControllerEnqueue(this, chunk);
  }

  error(e: unknown): void {
    TransformStreamDefaultControllerError(this, e);
  }

  terminate(): void {
    TransformStreamDefaultControllerTerminate(this);
  }
}
