/** https://streams.spec.whatwg.org/#ts-abstract-ops, #ts-default-sink-abstract-ops and #ts-default-source-abstract-ops */
import { assert, droppedAssert, gap } from '../assert';
import type { SizeAlgorithm } from '../queuing-strategies';
import {
  ReadableStreamDefaultControllerClose,
  ReadableStreamDefaultControllerError,
} from '../readable/default-controller';
import { CreateReadableStream, defaultControllerOf } from '../readable/stream';
import { Capability, promiseResolvedWith, react } from '../webidl/promises';
import { WritableStreamDefaultControllerErrorIfNeeded } from '../writable/default-controller';
import { CreateWritableStream } from '../writable/stream';
import { TransformStream } from './classes';
import {
  TransformStreamDefaultControllerClearAlgorithms,
  TransformStreamDefaultControllerPerformTransform,
} from './default-controller';

export function InitializeTransformStream(
  stream: TransformStream,
  startPromise: Promise<unknown>,
  writableHighWaterMark: number,
  writableSizeAlgorithm: SizeAlgorithm,
  readableHighWaterMark: number,
  readableSizeAlgorithm: SizeAlgorithm,
): void {
  const startAlgorithm = () => startPromise;
  stream.writable = CreateWritableStream(
    startAlgorithm,
    chunk => TransformStreamDefaultSinkWriteAlgorithm(stream, chunk),
    () => TransformStreamDefaultSinkCloseAlgorithm(stream),
    reason => TransformStreamDefaultSinkAbortAlgorithm(stream, reason),
    writableHighWaterMark,
    writableSizeAlgorithm,
  );
  stream.readable = CreateReadableStream(
    startAlgorithm,
    () => TransformStreamDefaultSourcePullAlgorithm(stream),
    reason => TransformStreamDefaultSourceCancelAlgorithm(stream, reason),
    readableHighWaterMark,
    readableSizeAlgorithm,
  );
  stream.backpressure = undefined;
  stream.backpressureChangePromise = undefined;
  TransformStreamSetBackpressure(stream, true);
}

export function TransformStreamError(stream: TransformStream, e: unknown): void {
  ReadableStreamDefaultControllerError(defaultControllerOf(stream.readable), e);
  TransformStreamErrorWritableAndUnblockWrite(stream, e);
}

export function TransformStreamErrorWritableAndUnblockWrite(stream: TransformStream, e: unknown): void {
  TransformStreamDefaultControllerClearAlgorithms(stream.controller);
  WritableStreamDefaultControllerErrorIfNeeded(stream.writable.controller, e);
  TransformStreamUnblockWrite(stream);
}

export function TransformStreamSetBackpressure(stream: TransformStream, backpressure: boolean): void {
  // Follows from the assertion dropped in TransformStreamDefaultControllerEnqueue.
  droppedAssert(stream.backpressure !== backpressure, 'transform-backpressure');
  stream.backpressureChangePromise?.resolve(undefined);
  stream.backpressureChangePromise = new Capability();
  stream.backpressure = backpressure;
}

export function TransformStreamUnblockWrite(stream: TransformStream): void {
  if (stream.backpressure) TransformStreamSetBackpressure(stream, false);
}

export function TransformStreamDefaultSinkWriteAlgorithm(stream: TransformStream, chunk: unknown): Promise<unknown> {
  assert(stream.writable.state === 'writable');
  const { controller } = stream;
  if (stream.backpressure) {
    const { backpressureChangePromise } = stream;
    assert(backpressureChangePromise !== undefined);
    return react(backpressureChangePromise.promise, () => {
      const { state, storedError } = stream.writable;
      if (state === 'erroring') throw storedError;
      assert(state === 'writable');
      return TransformStreamDefaultControllerPerformTransform(controller, chunk);
    });
  }
  return TransformStreamDefaultControllerPerformTransform(controller, chunk);
}

/** The Standard calls the cancel and flush algorithms even after error() or terminate() has cleared them. */
function clearedAlgorithm(): Promise<unknown> {
  gap('transformer-cleared');
  return promiseResolvedWith(undefined);
}

export function TransformStreamDefaultSinkAbortAlgorithm(stream: TransformStream, reason: unknown): Promise<unknown> {
  const { controller, readable } = stream;
  if (controller.finishPromise !== undefined) return controller.finishPromise.promise;
  const finishPromise = (controller.finishPromise = new Capability());
  const cancelPromise = (controller.cancelAlgorithm ?? clearedAlgorithm)(reason);
  TransformStreamDefaultControllerClearAlgorithms(controller);
  react(
    cancelPromise,
    () => {
      if (readable.state === 'errored') {
        finishPromise.reject(readable.storedError);
      } else {
        ReadableStreamDefaultControllerError(defaultControllerOf(readable), reason);
        finishPromise.resolve(undefined);
      }
    },
    r => {
      ReadableStreamDefaultControllerError(defaultControllerOf(readable), r);
      finishPromise.reject(r);
    },
  );
  return finishPromise.promise;
}

export function TransformStreamDefaultSinkCloseAlgorithm(stream: TransformStream): Promise<unknown> {
  const { controller, readable } = stream;
  if (controller.finishPromise !== undefined) return controller.finishPromise.promise;
  const finishPromise = (controller.finishPromise = new Capability());
  const flushPromise = (controller.flushAlgorithm ?? clearedAlgorithm)();
  TransformStreamDefaultControllerClearAlgorithms(controller);
  react(
    flushPromise,
    () => {
      if (readable.state === 'errored') {
        finishPromise.reject(readable.storedError);
      } else {
        ReadableStreamDefaultControllerClose(defaultControllerOf(readable));
        finishPromise.resolve(undefined);
      }
    },
    r => {
      ReadableStreamDefaultControllerError(defaultControllerOf(readable), r);
      finishPromise.reject(r);
    },
  );
  return finishPromise.promise;
}

export function TransformStreamDefaultSourceCancelAlgorithm(
  stream: TransformStream,
  reason: unknown,
): Promise<unknown> {
  const { controller, writable } = stream;
  if (controller.finishPromise !== undefined) return controller.finishPromise.promise;
  const finishPromise = (controller.finishPromise = new Capability());
  const cancelPromise = (controller.cancelAlgorithm ?? clearedAlgorithm)(reason);
  TransformStreamDefaultControllerClearAlgorithms(controller);
  react(
    cancelPromise,
    () => {
      if (writable.state === 'errored') {
        finishPromise.reject(writable.storedError);
      } else {
        WritableStreamDefaultControllerErrorIfNeeded(writable.controller, reason);
        TransformStreamUnblockWrite(stream);
        finishPromise.resolve(undefined);
      }
    },
    r => {
      WritableStreamDefaultControllerErrorIfNeeded(writable.controller, r);
      TransformStreamUnblockWrite(stream);
      finishPromise.reject(r);
    },
  );
  return finishPromise.promise;
}

export function TransformStreamDefaultSourcePullAlgorithm(stream: TransformStream): Promise<unknown> {
  assert(stream.backpressure === true);
  assert(stream.backpressureChangePromise !== undefined);
  TransformStreamSetBackpressure(stream, false);
  return stream.backpressureChangePromise.promise;
}
