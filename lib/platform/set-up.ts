// Setting up an instance: a stream is made from the algorithms, and its record is moved into the instance.

import { sharedRecordOf } from '../foreign/records';
import type { ReadableStream, TransformStream, WritableStream } from '../ponyfill';
import type { SharedStreamRecord } from '../protocol';
import type { Untyped } from '../types';
import { mustBe } from '../webidl/errors';
import { type Callback, type Dictionary, call, create, getPrototypeOf, isObject } from '../webidl/intrinsics';
import { NativePromise, react } from '../webidl/promises';
import { slot } from '../webidl/slot';
import {
  PrivateMap,
  READABLE,
  TRANSFORM,
  WRITABLE,
  dictionaryMember,
  interfaceOf,
  noticeScript,
  requireInterface,
  use,
} from './interfaces';

/** What `setUpByteReadable()` takes. The algorithms get no controller, and may return promises. */
export interface ByteReadableAlgorithms {
  /** Called when the stream wants more. */
  pull?(): unknown;
  /** Called when the stream is cancelled. */
  cancel?(reason: Untyped): unknown;
  /** The default is 1 chunk, or 0 bytes for a byte stream. */
  highWaterMark?: number;
}

/** What `setUpReadable()` takes. */
export interface ReadableAlgorithms<R = Untyped> extends ByteReadableAlgorithms {
  /** Measures a chunk. Without it, every chunk counts as 1. */
  size?(chunk: R): number;
}

/** What `setUpWritable()` takes. The algorithms get no controller, and may return promises. */
export interface WritableAlgorithms<W = Untyped> {
  /** Called for one chunk at a time. */
  write(chunk: W): unknown;
  /** Called after the last write, when the stream is closed. */
  close?(): unknown;
  /** Called when the stream is aborted. */
  abort?(reason: Untyped): unknown;
  /** The default is 1. */
  highWaterMark?: number;
  /** Measures a chunk. Without it, every chunk counts as 1. */
  size?(chunk: W): number;
}

/** What `setUpTransform()` takes. The algorithms get no controller, and may return promises. */
export interface TransformAlgorithms<I = Untyped> {
  /** Called for one chunk at a time. It gives its output to `enqueue()`. */
  transform(chunk: I): unknown;
  /** Called after the last chunk, when the writable side closes. */
  flush?(): unknown;
  /** Called instead of `flush` when the readable side is cancelled or the writable side aborted. */
  cancel?(reason: Untyped): unknown;
}

export interface Control {
  /** The interface of the stream that was set up. */
  streamName: string;
  /** Calls one of the controller's original methods or getters. */
  use(member: string, argument?: unknown): Untyped;
  isBytes: boolean;
}

const controls = new PrivateMap<Control>();

export function controlOf(stream: unknown, operation: string, streamName?: string, otherName?: string): Control {
  const control = controls.get(stream);
  if (control && (!streamName || control.streamName === streamName || control.streamName === otherName)) return control;
  const expected = streamName ? (otherName ? `${streamName} or ${otherName}` : streamName) : 'stream';
  throw mustBe(`${operation}()'s argument`, `a ${expected} that was given to one of the setUp functions`);
}

/** A stream would call the `then` of a promise that it is given, which a program can replace. This it cannot. */
export function shield(result: unknown): unknown {
  if (!isObject(result)) return undefined;
  // Another library's promise has only its own `then` to go by.
  if (getPrototypeOf(result) !== NativePromise.prototype) return dictionaryMember(result, 'then') ? result : undefined;
  const thenable = create(null);
  thenable.then = (resolve: Callback, reject: Callback): unknown =>
    react(result as unknown as Promise<unknown>, () => resolve(), reject);
  return thenable;
}

/** Makes the callbacks of an underlying source, sink or transformer. The algorithms never see its controller. */
function adapter(algorithms: unknown): (name: string, takesArgument: boolean, isRequired?: boolean) => unknown {
  if (algorithms !== undefined && !isObject(algorithms)) throw mustBe('The algorithms', 'an object');
  return (name, takesArgument, isRequired) => {
    const algorithm = dictionaryMember(algorithms, name);
    if (algorithm === undefined && !isRequired) return undefined;
    if (typeof algorithm !== 'function') throw mustBe(name, 'a function');
    return (argument: unknown) =>
      shield(takesArgument ? call(algorithm, algorithms, argument) : call(algorithm, algorithms));
  };
}

function strategyOf(algorithms: unknown): Dictionary {
  const strategy = create(null);
  strategy.highWaterMark = dictionaryMember(algorithms, 'highWaterMark');
  strategy.size = dictionaryMember(algorithms, 'size');
  return strategy;
}

function isInUse(stream: unknown): boolean {
  const details = sharedRecordOf<SharedStreamRecord<Dictionary>>(stream)!.describe();
  const hasEnded = details.state !== 'readable' && details.state !== 'writable';
  return !!(
    hasEnded ||
    details.locked ||
    details.closing ||
    details.queuedChunks ||
    dictionaryMember(details, 'disturbed')
  );
}

function setUp(stream: object, streamName: string, controllerName: string, callbacks: Dictionary, strategy?: object) {
  if (!sharedRecordOf(stream) || !interfaceOf(stream, streamName)) {
    throw mustBe('The stream to set up', `a ${streamName} of millrace's; extend the class that 'millrace' exports`);
  }
  const isUsed =
    streamName === TRANSFORM
      ? isInUse(use(stream, TRANSFORM, 'readable')) || isInUse(use(stream, TRANSFORM, 'writable'))
      : isInUse(stream);
  if (isUsed || controls.get(stream)) throw mustBe('The stream to set up', 'new; set it up once, right after super()');

  let controller: unknown;
  callbacks.start = (given: unknown): void => void (controller = given);
  const Stream = requireInterface(stream, streamName).constructor as new (...args: unknown[]) => object;
  const record = sharedRecordOf(new Stream(callbacks, strategy))!;
  if (!noticeScript()?.(stream, record)) {
    (stream as Dictionary)[slot] = record;
    record.shell = stream;
  }
  const members = requireInterface(controller, controllerName);
  controls.set(stream, {
    streamName,
    use: (member, argument) => call(members[member], controller, argument),
    isBytes: !!callbacks.type,
  });
}

function sourceOf(algorithms: unknown): Dictionary {
  const adapt = adapter(algorithms);
  const source = create(null);
  source.pull = adapt('pull', false);
  source.cancel = adapt('cancel', true);
  return source;
}

/**
 * Gives a new, unused `ReadableStream` its algorithms, as a subclass does right after `super()`.
 * https://streams.spec.whatwg.org/#readablestream-set-up
 */
export function setUpReadable<R>(stream: ReadableStream<R>, algorithms?: ReadableAlgorithms<R>): void {
  setUp(stream, READABLE, 'ReadableStreamDefaultController', sourceOf(algorithms), strategyOf(algorithms));
}

/**
 * Makes a new, unused `ReadableStream` a byte stream with these algorithms.
 * https://streams.spec.whatwg.org/#readablestream-set-up-with-byte-reading-support
 */
export function setUpByteReadable(stream: ReadableStream, algorithms?: ByteReadableAlgorithms): void {
  const source = sourceOf(algorithms);
  source.type = 'bytes';
  setUp(stream, READABLE, 'ReadableByteStreamController', source, strategyOf(algorithms));
}

/**
 * Gives a new, unused `WritableStream` its algorithms.
 * https://streams.spec.whatwg.org/#writablestream-set-up
 */
export function setUpWritable<W>(stream: WritableStream<W>, algorithms: WritableAlgorithms<W>): void {
  const adapt = adapter(algorithms);
  const sink = create(null);
  sink.write = adapt('write', true, true);
  sink.close = adapt('close', false);
  sink.abort = adapt('abort', true);
  setUp(stream, WRITABLE, 'WritableStreamDefaultController', sink, strategyOf(algorithms));
}

/**
 * Gives a new, unused `TransformStream` its algorithms.
 * https://streams.spec.whatwg.org/#transformstream-set-up
 */
export function setUpTransform<I>(stream: TransformStream<I>, algorithms: TransformAlgorithms<I>): void {
  const adapt = adapter(algorithms);
  const transformer = create(null);
  transformer.transform = adapt('transform', true, true);
  transformer.flush = adapt('flush', false);
  transformer.cancel = adapt('cancel', true);
  setUp(stream, TRANSFORM, 'TransformStreamDefaultController', transformer);
}
