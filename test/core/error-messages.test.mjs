import assert from 'node:assert/strict';
import { CountQueuingStrategy, ReadableStream, TransformStream, WritableStream } from 'millrace';
import { byob, byteSource, bytes, sink, source, streamOf, transform } from './support/streams.mjs';

const after = (value, step) => (step(value), value);
const lockedReadable = () => after(new ReadableStream(), stream => stream.getReader());
const lockedWritable = () => after(new WritableStream(), stream => stream.getWriter());
const released = lock => after(lock, () => lock.releaseLock());
const closed = probe => after(probe.controller, controller => controller.close());
const closing = () => after(sink().stream.getWriter(), writer => writer.close());
const byteReader = () => byob(byteSource().stream);
const request = () => after(byteSource(), ({ stream }) => byob(stream).read(new Uint8Array(4))).controller.byobRequest;

/** A message, and the mistakes that must lead to it. */
const TYPE_ERRORS = [
  [
    /locked to a reader; call releaseLock\(\) first/,
    () => lockedReadable().getReader(),
    () => lockedReadable().cancel(),
    () => lockedReadable().tee(),
    () => lockedReadable().values(),
    () => lockedReadable().pipeTo(new WritableStream()),
    () => lockedReadable().pipeThrough(new TransformStream()),
  ],
  [
    /locked to a writer; call releaseLock\(\) first/,
    () => lockedWritable().getWriter(),
    () => lockedWritable().close(),
    () => lockedWritable().abort(),
    () => streamOf().pipeTo(lockedWritable()),
  ],
  [
    /released; get a new reader/,
    () => released(streamOf().getReader()).read(),
    () => released(streamOf().getReader()).cancel(),
    () => released(streamOf().getReader()).closed,
    () => released(byteReader()).read(bytes(0)),
  ],
  [
    /released; get a new writer/,
    ...['write', 'close', 'abort'].map(name => () => released(sink().stream.getWriter())[name]()),
    ...['ready', 'closed', 'desiredSize'].map(name => () => released(sink().stream.getWriter())[name]),
  ],
  [
    /Cannot enqueue .*closed/,
    () => closed(source()).enqueue(1),
    () => closed(byteSource()).enqueue(bytes(1)),
    () => after(transform().controller, controller => controller.terminate()).enqueue(1),
  ],
  [
    /Cannot close .*closed/,
    () => closed(source()).close(),
    () => closed(byteSource()).close(),
    () => closing().close(),
  ],
  [/Cannot write .*closing/, () => closing().write(1)],
  [/needs .*type: 'bytes'/, () => byob(new ReadableStream())],
  [/type must be 'bytes'/, () => new ReadableStream({ type: 'byte' })],
  [/mode must be 'byob'/, () => streamOf().getReader({ mode: 'bytes' })],
  [/pull must be a function/, () => new ReadableStream({ pull: true })],
  [/wrap a string in an array/, () => ReadableStream.from('text')],
  [/must be a WritableStream/, () => streamOf().pipeTo(new TransformStream())],
  [/readable must be a ReadableStream/, () => streamOf().pipeThrough(new WritableStream())],
  [/signal must be an AbortSignal/, () => streamOf().pipeTo(new WritableStream(), { signal: new AbortController() })],
  [/highWaterMark: \d+/, () => new CountQueuingStrategy({})],
  [/typed array or a DataView/, () => byteSource().controller.enqueue('text'), () => byteReader().read()],
  [/at least one byte long and not detached/, () => byteSource().controller.enqueue(bytes())],
  [/copy it first/, () => byteSource().controller.enqueue(new Uint8Array(new SharedArrayBuffer(1)))],
  [/min must be at least 1/, () => byteReader().read(bytes(0), { min: 0 })],
  [/0 after close\(\)/, () => request().respond(0)],
  [/current one from controller\.byobRequest/, () => after(request(), used => used.respond(1)).respond(1)],
];

const RANGE_ERRORS = [
  [/highWaterMark must be .*0 or more/, () => new ReadableStream({}, { highWaterMark: -1 })],
  [/size\(\) must return a finite number/, () => source({}, { size() {} }).controller.enqueue(1)],
  [/leave size out/, () => byteSource({}, new CountQueuingStrategy({ highWaterMark: 1 }))],
  [/type is reserved; leave it out/, () => new WritableStream({ type: 'bytes' })],
  [/min must be at most/, () => byteReader().read(bytes(0), { min: 2 })],
  [/at most byobRequest\.view\.byteLength/, () => request().respond(5)],
  [/same offset and buffer size/, () => request().respondWithNewView(bytes(1))],
];

describe('Errors say what to do', () => {
  for (const [name, table] of Object.entries({ TypeError: TYPE_ERRORS, RangeError: RANGE_ERRORS })) {
    for (const [message, ...mistakes] of table) {
      it(`${name}: ${message.source.replaceAll('\\', '')}`, async () => {
        for (const mistake of mistakes) await assert.rejects(async () => mistake(), { name, message }, `${mistake}`);
      });
    }
  }
});
