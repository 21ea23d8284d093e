// Ways to get an error out of an implementation. Each is given its classes, and throws or rejects.

const controllerOf = (Class, members) => {
  let controller;
  const stream = new Class({ ...members, start: given => void (controller = given) });
  return Object.assign(controller, { stream });
};
const readable = ({ ReadableStream }) => controllerOf(ReadableStream);
const bytes = ({ ReadableStream }) => controllerOf(ReadableStream, { type: 'bytes' });
const transform = ({ TransformStream }) => controllerOf(TransformStream);
const after = (target, method, ...args) => (target[method](...args), target);
const byob = classes => bytes(classes).stream.getReader({ mode: 'byob' });
const locked = ({ ReadableStream }) => after(new ReadableStream(), 'getReader');
const lockedSink = ({ WritableStream }) => after(new WritableStream(), 'getWriter');
const reader = ({ ReadableStream }) => new ReadableStream().getReader();
const writer = ({ WritableStream }) => new WritableStream().getWriter();
const released = lock => after(lock, 'releaseLock');
const pendingAtRelease = (lock, promise) => [promise(lock), lock.releaseLock()][0];

function request(classes) {
  const controller = bytes(classes);
  controller.stream
    .getReader({ mode: 'byob' })
    .read(new Uint8Array(4))
    .catch(() => {});
  return Object.assign(controller.byobRequest, { controller });
}

function detached(view) {
  structuredClone(view.buffer, { transfer: [view.buffer] });
  return view;
}

async function closedWriter(classes) {
  const closed = writer(classes);
  await closed.close();
  return closed;
}

export const MISUSES = {
  'a second reader': c => locked(c).getReader(),
  'a second iterator': c => locked(c).values(),
  'teeing a locked stream': c => locked(c).tee(),
  'cancelling a locked stream': c => locked(c).cancel(),
  'piping a locked stream': c => locked(c).pipeTo(new c.WritableStream()),
  'piping a locked stream through': c => locked(c).pipeThrough(new c.TransformStream()),
  'piping to a locked stream': c => new c.ReadableStream().pipeTo(lockedSink(c)),
  'piping to a closed stream': async c => {
    const sink = new c.WritableStream();
    await sink.close();
    return new c.ReadableStream().pipeTo(sink);
  },
  'a second writer': c => lockedSink(c).getWriter(),
  'aborting a locked stream': c => lockedSink(c).abort(),
  'closing a locked stream': c => lockedSink(c).close(),
  'reading after release': c => released(reader(c)).read(),
  'cancelling after release': c => released(reader(c)).cancel(),
  "a reader's closed after release": c => released(reader(c)).closed,
  'a read that is released': c => pendingAtRelease(reader(c), lock => lock.read()),
  'writing after release': c => released(writer(c)).write(),
  'closing after release': c => released(writer(c)).close(),
  'desiredSize after release': c => released(writer(c)).desiredSize,
  "a writer's closed after release": c => released(writer(c)).closed,
  'writing after close': async c => (await closedWriter(c)).write(),
  'closing a writer twice': async c => (await closedWriter(c)).close(),
  'closing twice': c => after(readable(c), 'close').close(),
  'enqueueing after close': c => after(readable(c), 'close').enqueue(),
  'closing bytes twice': c => after(bytes(c), 'close').close(),
  'enqueueing bytes after close': c => after(bytes(c), 'close').enqueue(new Uint8Array(1)),
  'enqueueing after terminate': c => after(transform(c), 'terminate').enqueue(),
  'writing after terminate': c => after(transform(c), 'terminate').stream.writable.getWriter().write(),
  'enqueueing no bytes': c => bytes(c).enqueue(new Uint8Array(0)),
  'enqueueing text as bytes': c => bytes(c).enqueue('text'),
  'reading into text': c => byob(c).read('text'),
  'reading into nothing': c => byob(c).read(new Uint8Array(0)),
  'a min of 0': c => byob(c).read(new Uint8Array(1), { min: 0 }),
  'a min past the view': c => byob(c).read(new Uint8Array(1), { min: 2 }),
  'a BYOB reader of chunks': c => new c.ReadableStream().getReader({ mode: 'byob' }),
  'responding twice': c => after(request(c), 'respond', 1).respond(1),
  'responding with 0': c => request(c).respond(0),
  'responding with too much': c => request(c).respond(5),
  'responding with another view': c => request(c).respondWithNewView(new Uint8Array(2)),
  'responding with a detached view': c => request(c).respondWithNewView(detached(new Uint8Array(4))),
  'closing within an element': c => {
    const controller = bytes(c);
    controller.stream
      .getReader({ mode: 'byob' })
      .read(new Uint16Array(1))
      .catch(() => {});
    after(controller, 'enqueue', new Uint8Array(1)).close();
  },
  'an unknown mode': c => new c.ReadableStream().getReader({ mode: 'other' }),
  'an unknown type': c => new c.ReadableStream({ type: 'other' }),
  "a sink's type": c => new c.WritableStream({ type: 'bytes' }),
  "a transformer's readableType": c => new c.TransformStream({ readableType: 'bytes' }),
  'a source that is no object': c => new c.ReadableStream(1),
  'a strategy that is no object': c => new c.ReadableStream({}, 1),
  'a size that is no function': c => new c.ReadableStream({}, { size: 1 }),
  'a size for bytes': c => new c.ReadableStream({ type: 'bytes' }, { size() {} }),
  'a negative size': c => new c.ReadableStream({ start: given => given.enqueue() }, { size: () => -1 }),
  'a negative highWaterMark': c => new c.ReadableStream({}, { highWaterMark: -1 }),
  'no highWaterMark': c => new c.CountQueuingStrategy({}),
  'an autoAllocateChunkSize of 0': c => new c.ReadableStream({ type: 'bytes', autoAllocateChunkSize: 0 }),
  'a destination that is no stream': c => new c.ReadableStream().pipeTo({}),
  'a pair that is no pair': c => new c.ReadableStream().pipeThrough({}),
  'a signal that is no signal': c => new c.ReadableStream().pipeTo(new c.WritableStream(), { signal: {} }),
  'a reader of no stream': c => new c.ReadableStreamDefaultReader({}),
  'a writer of no stream': c => new c.WritableStreamDefaultWriter({}),
  'from() a number': c => c.ReadableStream.from(1),
  'an iterator that gives no result': c =>
    c.ReadableStream.from({ [Symbol.asyncIterator]: () => ({ next: async () => 1 }) })
      .getReader()
      .read(),
  'the wrong this': c => c.ReadableStream.prototype.getReader.call({}),
  "a controller's constructor": c => new c.ReadableStreamDefaultController(),
};

export async function errorOf(misuse, classes) {
  try {
    await misuse(classes);
  } catch (error) {
    return error;
  }
}
