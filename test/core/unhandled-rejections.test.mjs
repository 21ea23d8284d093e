import assert from 'node:assert/strict';
import { ReadableStream, TransformStream } from 'millrace';
import { boom, byteSource, fail, idle, rejectsWith, sink, source, streamOf, transform } from './support/streams.mjs';

/** The reasons of the rejections that `scenario` leaves unhandled. */
async function unhandledIn(scenario) {
  const reasons = [];
  const mochaListeners = process.listeners('unhandledRejection');
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', reason => reasons.push(reason));
  try {
    await scenario();
    await idle();
    await idle();
  } finally {
    process.removeAllListeners('unhandledRejection');
    for (const listener of mochaListeners) process.on('unhandledRejection', listener);
  }
  return reasons;
}

const leavesNone = (title, scenario) => it(title, async () => assert.deepEqual(await unhandledIn(scenario), []));
const reject = () => Promise.reject(boom);

describe('No unhandled rejection is left by', () => {
  const failingSinks = {
    'start() rejects': { start: reject },
    'write() throws': { write: fail },
    'write() rejects': { write: reject },
    'write() rejects late': { write: () => idle().then(reject) },
    'write() errors the controller': { write: (_, controller) => controller.error(boom) },
    'close() rejects': { close: reject },
  };
  for (const [failure, methods] of Object.entries(failingSinks)) {
    leavesNone(`a pipe into a sink whose ${failure}`, async () => {
      for (const highWaterMark of [1, 2, Infinity]) {
        const failing = () => sink(methods, { highWaterMark }).stream;
        await rejectsWith(streamOf(1, 2, 3).pipeTo(failing()), boom);
        await rejectsWith(streamOf(1, 2, 3).pipeTo(failing(), { preventCancel: true }), boom);
        await rejectsWith(streamOf(1, 2, 3).pipeThrough(new TransformStream()).pipeTo(failing()), boom);
        streamOf(1, 2, 3).pipeThrough({ readable: streamOf(), writable: failing() });
      }
    });
  }

  leavesNone('a pipeThrough() whose source, transformer or cancellation fails', () => {
    source({ pull: fail }).stream.pipeThrough(new TransformStream({ cancel: fail }));
    streamOf(1).pipeThrough(new TransformStream({ transform: fail }, {}, { highWaterMark: 1 }));
    streamOf().pipeThrough(new TransformStream({ flush: fail }));
    source({ cancel: fail }).stream.pipeThrough(new TransformStream({ start: reject }));
  });

  leavesNone('closed and ready, whether or not they were asked for, on an error or a release', () => {
    for (const ask of [true, false]) {
      for (const end of ['error', 'release']) {
        const { controller, reader, writer } = transform();
        if (ask) assert.ok(reader.closed && writer.closed && writer.ready);
        if (end === 'error') controller.error(boom);
        else for (const lock of [reader, writer]) lock.releaseLock();
        assert.ok(reader.closed && writer.closed && writer.ready);
      }
    }
  });

  leavesNone('a failing source that nobody reads, tees or iterates any further', async () => {
    source({ start: reject });
    source({ pull: reject }).stream.tee();
    byteSource({ start: reject }).stream.tee();
    source({ pull: reject }).stream.values();
    await rejectsWith(
      ReadableStream.from(source({ pull: reject }).stream)
        .getReader()
        .read(),
      boom,
    );
  });

  it('the stream, but one is by a program that drops a promise it was given', async () => {
    const dropped = [
      () => source({ pull: fail }).stream.getReader().read(),
      () => source({ cancel: fail }).stream.cancel(),
      () => source({ pull: fail }).stream.values().next(),
      () => sink({ write: fail }).stream.getWriter().write(1),
      () => sink({ close: fail }).stream.close(),
      () => streamOf(1).pipeTo(sink({ write: fail }).stream),
    ];
    for (const drop of dropped) assert.deepEqual(await unhandledIn(() => void drop()), [boom], `${drop}`);
  });
});
