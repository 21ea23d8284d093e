import { extractHighWaterMark, extractSize, toStrategy } from '../queue/strategy';
import type { AbortSignal, QueuingStrategy, UnderlyingSink, Untyped } from '../types';
import { checkReserved, toOptionalCallback, toOptionalObject } from '../webidl/conversions';
import { lockedError } from '../webidl/errors';
import { attach, defineInterface, illegalConstructor, shellFactory, unwrap } from '../webidl/interface';

import { invokeStart, rejectOnThrow } from '../webidl/promises';
import { Writable, abortWritable, closeWritable, errorWritable, finishStartAfter, isLocked } from '../writable/stream';
import { ProgramSink } from '../writable/underlying-sink';
import { Writer } from '../writable/writer';
import { type WritableStreamDefaultWriter, wrapWriter } from './writer';

const STREAM = 'WritableStream';
const CONTROLLER = 'WritableStreamDefaultController';

/** Lets an underlying sink error its stream, and hear of an abort. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- web-streams-polyfill's takes a type argument
export class WritableStreamDefaultController<_W = Untyped> {
  private constructor() {
    illegalConstructor();
  }

  /** Aborted as soon as the stream is, so that a write in progress can stop. Undefined without an AbortController. */
  get signal(): AbortSignal {
    return unwrap(this, ProgramSink, CONTROLLER).getAbortController()?.signal as AbortSignal;
  }

  error(error: Untyped = undefined): void {
    errorWritable(unwrap(this, ProgramSink, CONTROLLER).stream, error);
  }
}
defineInterface(WritableStreamDefaultController, CONTROLLER);

const wrapSink = shellFactory(WritableStreamDefaultController.prototype);

function unlockedStreamOf(shell: unknown): Writable {
  const stream = unwrap(shell, Writable, STREAM);
  if (isLocked(stream)) throw lockedError('writer');
  return stream;
}

/** A destination for chunks. */
export class WritableStream<W = Untyped> {
  /** https://streams.spec.whatwg.org/#ws-constructor */
  constructor(underlyingSink: UnderlyingSink<W> = undefined!, strategy: QueuingStrategy<W> = undefined!) {
    const members = toOptionalObject(underlyingSink, 'The underlying sink');
    const converted = toStrategy(strategy);
    const abort = toOptionalCallback(members.abort, 'abort');
    const close = toOptionalCallback(members.close, 'close');
    const start = toOptionalCallback(members.start, 'start');
    const { type } = members;
    const sink = new ProgramSink(members, toOptionalCallback(members.write, 'write'), close, abort);
    checkReserved(type, 'type');
    const stream = (sink.stream = new Writable(sink, extractHighWaterMark(converted, 1), extractSize(converted)));
    const controller = wrapSink(sink);
    attach(this, stream);
    finishStartAfter(stream, invokeStart(start, members, controller));
  }

  get locked(): boolean {
    return isLocked(unwrap(this, Writable, STREAM));
  }

  /** Errors the stream, discards its queue and tells its sink why. */
  abort(reason: Untyped = undefined): Promise<void> {
    return rejectOnThrow(() => abortWritable(unlockedStreamOf(this), reason));
  }

  /** Closes the stream once its queued chunks have been written. */
  close(): Promise<void> {
    return rejectOnThrow(() => closeWritable(unlockedStreamOf(this)));
  }

  /** Locks the stream to a new writer. */
  getWriter(): WritableStreamDefaultWriter<W> {
    return wrapWriter(new Writer(unlockedStreamOf(this)));
  }
}
defineInterface(WritableStream, STREAM);

export const wrapWritable = shellFactory(WritableStream.prototype);
