// What pipe() does: it gathers neighbouring operators into segments, and puts real streams around every other step.

import { implementationOf } from '../foreign/recognise';
import type { ReadableStream, ReadableWritablePair } from '../ponyfill';
import type { Untyped } from '../types';
import { lockedError, mustBe } from '../webidl/errors';
import { checkSignal } from './abort';
import { MOST_STAGES, type OpenInput, startSegment } from './segment/segment';
import { asyncIteratorKeyOf, iterating } from './segment/iterator-input';
import { handlerMakers, reading, streamOf, unchanged } from './segment/operator';
import { type OutputOptions, checkStrategy } from './segment/output';
import type { MakeHandlers } from './segment/stage';
import { generating, generatingFrom, isGeneratorFunction } from './operators/generator';
import { type Implementation, checkReadable, globalImplementation, isWritable, readableSideOf } from './streams';
import type { AnyReadable } from './types';

function isOptions(value: Untyped): boolean {
  if (value === undefined) return true;
  if (typeof value !== 'object' || !value || 'readable' in value) return false;
  const isEmpty = Object.getPrototypeOf(value) === Object.prototype && !Object.keys(value).length;
  return isEmpty || 'highWaterMark' in value || 'size' in value || 'signal' in value;
}

function checkStep(step: Untyped, index: number): void {
  if (typeof step === 'function') return;
  if (!implementationOf(step?.readable) || !isWritable(step.writable)) {
    throw mustBe(
      `Step ${index + 1} of pipe()`,
      'an operator, an async generator function or a { readable, writable } pair',
    );
  }
  if (step.writable.locked) throw lockedError('writer');
  checkReadable(step.readable);
}

/** A native stream refuses another implementation's pair, so such a pair gets a converter on each side. */
function pipeThrough(source: ReadableStream, pair: ReadableWritablePair): ReadableStream {
  const Own = checkReadable(source);
  const Other = checkReadable(pair.readable);
  if (Own === Other) return source.pipeThrough(pair);
  return streamOf(Own, reading(streamOf(Other, reading(source)).pipeThrough(pair)));
}

/** The steps so far: a stream or an iterable, and the operators that wait to be made into a segment that reads it. */
class Pipeline {
  private stream: AnyReadable | undefined;
  private iterable: { open: OpenInput; Stream: Implementation } | undefined;
  private makers: MakeHandlers[] = [];

  constructor(
    source: unknown,
    private readonly options: OutputOptions,
  ) {
    this.stream = readableSideOf(source);
    if (this.stream) checkReadable(this.stream);
    else this.iterate(source);
  }

  addStage(makeHandlers: MakeHandlers): void {
    // Sizes are left to real streams.
    if (this.makers.length === (this.options.size ? 1 : MOST_STAGES)) this.toStream();
    this.makers.push(makeHandlers);
  }

  /** For a step that needs a real stream. */
  addStep(step: Untyped, index: number, strategy: unknown): void {
    const source = this.toStream() as ReadableStream;
    const result = typeof step === 'function' ? step(source, strategy) : pipeThrough(source, step);
    if (implementationOf(result)) this.stream = result;
    else if (!asyncIteratorKeyOf(result)) {
      throw new TypeError(
        `Step ${index + 1} of pipe() did not return a stream; write map(f), say, rather than map or f`,
      );
    } else if (source.locked) this.iterate(result, implementationOf(source));
    else this.addStage(generatingFrom(source, result));
  }

  /** Only a segment heeds the signal, so with one, every stream that goes to another's code is a segment's. */
  toStream(): AnyReadable {
    const { stream, iterable, makers, options } = this;
    if (!makers.length && !iterable && !options.signal) return stream!;
    this.iterable = undefined;
    this.makers = [];
    const Stream = iterable?.Stream ?? checkReadable(stream);
    const openInput = iterable?.open ?? reading(stream!);
    return (this.stream = startSegment(Stream, openInput, makers.length ? makers : [unchanged], options));
  }

  private iterate(source: unknown, Stream?: Implementation): void {
    const open = iterating(source);
    if (!open) throw mustBe("pipe()'s source", 'a ReadableStream, an iterable, an async iterable or a Node stream');
    this.iterable = { open, Stream: Stream ?? globalImplementation('pipe() needs a stream as its source') };
  }
}

export function buildPipeline(source: unknown, steps: Untyped[]): AnyReadable {
  const given = isOptions(steps[steps.length - 1]) ? steps.pop() : undefined;
  const pipeline = new Pipeline(source, { ...checkStrategy(given), signal: checkSignal(given?.signal) });
  steps.forEach(checkStep);
  steps.forEach((step, index) => {
    const makeHandlers = isGeneratorFunction(step) ? generating(step) : handlerMakers.get(step);
    if (makeHandlers) pipeline.addStage(makeHandlers);
    else pipeline.addStep(step, index, given);
  });
  return pipeline.toStream();
}
