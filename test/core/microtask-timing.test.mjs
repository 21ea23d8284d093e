// Outside a pipe the Standard fixes the microtask in which each promise settles, and programs can depend on it.

import assert from 'node:assert/strict';
import * as millrace from 'millrace';
import { idle } from './support/streams.mjs';

const { ReadableStream, TransformStream, WritableStream } = millrace;

/** How many microtasks pass before `promise` is settled: 0 for one that is settled already. */
async function ticksUntil(promise) {
  let isSettled = false;
  promise.then(() => (isSettled = true));
  for (let ticks = 0; ticks < 50; ticks++) {
    await null;
    if (isSettled) return ticks;
  }
  return Infinity;
}

const started = async value => (await idle(), value);
const RESULTS = { nothing: () => {}, 'a promise': async () => {} };

describe('Microtasks until', () => {
  it('a read of a queued chunk, or of one that pull() gives at once', async () => {
    for (const highWaterMark of [0, 1]) {
      const reader = await started(new ReadableStream({ pull: c => c.enqueue(1) }, { highWaterMark }).getReader());
      assert.equal(await ticksUntil(reader.read()), 0);
    }
  });

  for (const [name, callback] of Object.entries(RESULTS)) {
    // Web IDL resolves a new promise with the callback's, which takes two more.
    const extra = name === 'nothing' ? 0 : 2;

    it(`the first pull, when start() returns ${name}`, async () => {
      const stream = new ReadableStream({ start: callback, pull: c => c.close() });
      assert.equal(await ticksUntil(stream.getReader().closed), 1 + extra);
    });

    it(`the next pull, when pull() returns ${name}`, async () => {
      const pull = c => (c.enqueue(1), callback());
      const reader = await started(new ReadableStream({ pull }, { highWaterMark: 0 }).getReader());
      reader.read();
      assert.equal(await ticksUntil(reader.read()), 1 + extra);
    });

    it(`cancel(), write(), close() and abort() fulfil, when the callback returns ${name}`, async () => {
      assert.equal(await ticksUntil(new ReadableStream({ cancel: callback }).cancel()), 1 + extra);
      for (const method of ['write', 'close', 'abort']) {
        const writer = await started(new WritableStream({ [method]: callback }).getWriter());
        assert.equal(await ticksUntil(writer[method]()), 1 + extra, method);
      }
    });

    it(`a write to a transform stream with room fulfils, when transform() returns ${name}`, async () => {
      const { writable } = await started(new TransformStream({ transform: callback }, {}, { highWaterMark: 1 }));
      assert.equal(await ticksUntil(writable.getWriter().write()), 2 + extra);
    });
  }
});
