// The Standard's thirteen interfaces, and the builds that have to implement them alike.

import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export const BUILDS = {
  'ponyfill.js': require('millrace/dist/ponyfill.js'),
  'ponyfill.mjs': await import('millrace/dist/ponyfill.mjs'),
  'ponyfill.es5.js': require('millrace/dist/ponyfill.es5.js'),
  'ponyfill.es5.mjs': await import('millrace/dist/ponyfill.es5.mjs'),
};

const reader = { attributes: ['closed'], promises: ['closed', 'cancel', 'read'] };
const strategy = { length: 1, attributes: ['highWaterMark', 'size'], operations: {} };

/** `length` is absent where there is no constructor. `promises` are the members that reject rather than throw. */
export const INTERFACES = {
  ReadableStream: {
    length: 0,
    attributes: ['locked'],
    operations: { cancel: 0, getReader: 0, pipeThrough: 1, pipeTo: 1, tee: 0, values: 0 },
    promises: ['cancel', 'pipeTo'],
  },
  ReadableStreamDefaultReader: { ...reader, length: 1, operations: { cancel: 0, read: 0, releaseLock: 0 } },
  ReadableStreamBYOBReader: { ...reader, length: 1, operations: { cancel: 0, read: 1, releaseLock: 0 } },
  ReadableStreamDefaultController: { attributes: ['desiredSize'], operations: { close: 0, enqueue: 0, error: 0 } },
  ReadableByteStreamController: {
    attributes: ['byobRequest', 'desiredSize'],
    operations: { close: 0, enqueue: 1, error: 0 },
  },
  ReadableStreamBYOBRequest: { attributes: ['view'], operations: { respond: 1, respondWithNewView: 1 } },
  WritableStream: {
    length: 0,
    attributes: ['locked'],
    operations: { abort: 0, close: 0, getWriter: 0 },
    promises: ['abort', 'close'],
  },
  WritableStreamDefaultWriter: {
    length: 1,
    attributes: ['closed', 'desiredSize', 'ready'],
    operations: { abort: 0, close: 0, releaseLock: 0, write: 0 },
    promises: ['closed', 'ready', 'abort', 'close', 'write'],
  },
  WritableStreamDefaultController: { attributes: ['signal'], operations: { error: 0 } },
  TransformStream: { length: 0, attributes: ['readable', 'writable'], operations: {} },
  TransformStreamDefaultController: { attributes: ['desiredSize'], operations: { enqueue: 0, error: 0, terminate: 0 } },
  ByteLengthQueuingStrategy: strategy,
  CountQueuingStrategy: strategy,
};

/** One instance of each interface, by name. */
export function instancesOf(build) {
  const made = {};
  const keep = name => controller => void (made[name] = controller);
  made.ReadableStream = new build.ReadableStream({ start: keep('ReadableStreamDefaultController') });
  made.ReadableStreamDefaultReader = new build.ReadableStream().getReader();
  const byteStream = new build.ReadableStream({ type: 'bytes', start: keep('ReadableByteStreamController') });
  made.ReadableStreamBYOBReader = byteStream.getReader({ mode: 'byob' });
  made.ReadableStreamBYOBReader.read(new Uint8Array(4));
  made.ReadableStreamBYOBRequest = made.ReadableByteStreamController.byobRequest;
  made.WritableStream = new build.WritableStream({ start: keep('WritableStreamDefaultController') });
  made.WritableStreamDefaultWriter = new build.WritableStream().getWriter();
  made.TransformStream = new build.TransformStream({ start: keep('TransformStreamDefaultController') });
  made.ByteLengthQueuingStrategy = new build.ByteLengthQueuingStrategy({ highWaterMark: 8 });
  made.CountQueuingStrategy = new build.CountQueuingStrategy({ highWaterMark: 8 });
  return made;
}
