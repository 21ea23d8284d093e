/** https://streams.spec.whatwg.org/#ts-default-controller-abstract-ops */
import { assert, droppedAssert, gap } from '../assert';
import {
  ReadableStreamDefaultControllerCanCloseOrEnqueue,
  ReadableStreamDefaultControllerClose,
  ReadableStreamDefaultControllerEnqueue,
  ReadableStreamDefaultControllerHasBackpressure,
} from '../readable/default-controller';
import { defaultControllerOf } from '../readable/stream';
import type { CancelAlgorithm } from '../readable/types';
import { promiseRejectedWith, promiseResolvedWith, react } from '../webidl/promises';
import type { CloseAlgorithm, WriteAlgorithm } from '../writable/classes';
import { TransformStream, TransformStreamDefaultController, type Transformer } from './classes';
import {
  TransformStreamError,
  TransformStreamErrorWritableAndUnblockWrite,
  TransformStreamSetBackpressure,
} from './stream';

export function SetUpTransformStreamDefaultController(
  stream: TransformStream,
  controller: TransformStreamDefaultController,
  transformAlgorithm: WriteAlgorithm,
  flushAlgorithm: CloseAlgorithm,
  cancelAlgorithm: CancelAlgorithm,
): void {
  assert(stream.controller === undefined);
  controller.stream = stream;
  stream.controller = controller;
  controller.transformAlgorithm = transformAlgorithm;
  controller.flushAlgorithm = flushAlgorithm;
  controller.cancelAlgorithm = cancelAlgorithm;
}

export function SetUpTransformStreamDefaultControllerFromTransformer(
  stream: TransformStream,
  transformer: object | null,
  { transform, flush, cancel }: Transformer,
): void {
  const controller = new TransformStreamDefaultController();
  const identity: WriteAlgorithm = chunk => {
    try {
      TransformStreamDefaultControllerEnqueue(controller, chunk);
    } catch (error) {
      return promiseRejectedWith(error);
    }
    return promiseResolvedWith(undefined);
  };
  SetUpTransformStreamDefaultController(
    stream,
    controller,
    transform ? chunk => transform(transformer, chunk, controller) : identity,
    () => (flush ? flush(transformer, controller) : promiseResolvedWith(undefined)),
    reason => (cancel ? cancel(transformer, reason) : promiseResolvedWith(undefined)),
  );
}

export function TransformStreamDefaultControllerClearAlgorithms(controller: TransformStreamDefaultController): void {
  controller.transformAlgorithm = undefined;
  controller.flushAlgorithm = undefined;
  controller.cancelAlgorithm = undefined;
}

export function TransformStreamDefaultControllerEnqueue(
  controller: TransformStreamDefaultController,
  chunk: unknown,
): void {
  const { stream } = controller;
  const readableController = defaultControllerOf(stream.readable);
  if (!ReadableStreamDefaultControllerCanCloseOrEnqueue(readableController)) {
    throw new TypeError('The readable side takes no more chunks');
  }
  try {
    ReadableStreamDefaultControllerEnqueue(readableController, chunk);
  } catch (error) {
    TransformStreamErrorWritableAndUnblockWrite(stream, error);
    throw stream.readable.storedError;
  }
  const backpressure = ReadableStreamDefaultControllerHasBackpressure(readableController);
  if (backpressure !== stream.backpressure) {
    // Reads that arrive while the last pull is still settling want chunks before the next pull has lifted backpressure.
    droppedAssert(backpressure, 'transform-backpressure');
    TransformStreamSetBackpressure(stream, true);
  }
}

export function TransformStreamDefaultControllerError(controller: TransformStreamDefaultController, e: unknown): void {
  TransformStreamError(controller.stream, e);
}

export function TransformStreamDefaultControllerPerformTransform(
  controller: TransformStreamDefaultController,
  chunk: unknown,
): Promise<unknown> {
  if (controller.transformAlgorithm === undefined) {
    // Canceling the readable side clears the algorithms at once, but errors the writable side only afterwards.
    gap('transform-after-cancel');
    assert(controller.finishPromise !== undefined);
    const fail = () => {
      throw controller.stream.writable.storedError;
    };
    return react(controller.finishPromise.promise, fail, fail);
  }
  return react(controller.transformAlgorithm(chunk), undefined, r => {
    TransformStreamError(controller.stream, r);
    throw r;
  });
}

export function TransformStreamDefaultControllerTerminate(controller: TransformStreamDefaultController): void {
  const { stream } = controller;
  ReadableStreamDefaultControllerClose(defaultControllerOf(stream.readable));
  TransformStreamErrorWritableAndUnblockWrite(stream, new TypeError('The stream was terminated'));
}
