import assert from 'node:assert/strict';
import * as native from 'node:stream/web';
import * as es5 from 'millrace/es5';
import { ReadableStream } from 'millrace';
import {
  assertPending,
  boom,
  bytes,
  deferred,
  fail,
  idle,
  readAll,
  rejectsWith,
  source,
  streamOf,
} from './support/streams.mjs';

for (const [owner, { TransformStream, WritableStream }] of Object.entries({ Node: native, 'another millrace': es5 })) {
  describe(`A pipe into a stream of ${owner}`, () => {
    it('fails with the reason of a destination that was aborted as the source closed', async () => {
      const destination = new WritableStream({ abort: () => idle() });
      const closed = streamOf();
      await idle();
      destination.abort(boom);
      await rejectsWith(closed.pipeTo(destination), boom);
    });

    it('goes through its transform, and returns its readable side', async () => {
      const transform = new TransformStream({ transform: (n, controller) => controller.enqueue(2 * n) });
      assert.equal(streamOf(1, 2, 3).pipeThrough(transform), transform.readable);
      assert.deepEqual(await readAll(transform.readable), [2, 4, 6]);
    });

    it('reads only as much as there is room for, and unlocks at the end', async () => {
      const [gate, written] = [deferred(), []];
      const from = source({ pull: c => (from.pulls > 4 ? c.close() : c.enqueue(from.pulls)) }, { highWaterMark: 0 });
      const to = new WritableStream({ write: chunk => (written.push(chunk), gate.promise) }, { highWaterMark: 2 });
      const piping = from.stream.pipeTo(to);
      await assertPending(piping);
      assert.deepEqual([from.pulls, to.locked], [2, true]);
      gate.resolve();
      await piping;
      assert.deepEqual([written, to.locked], [[1, 2, 3, 4], false]);
    });

    const SOURCES = {
      'a queued chunk': () => streamOf(bytes(1), bytes(2)),
      'its last chunk': () => streamOf(bytes(1)),
      'a chunk yet to be pulled': () => ReadableStream.from([bytes(1)]),
      'a last chunk yet to be pulled': () =>
        new ReadableStream({ pull: c => (c.enqueue(bytes(1)), c.close()) }, { highWaterMark: 0 }),
      bytes: () => new ReadableStream({ type: 'bytes', pull: c => (c.enqueue(bytes(1)), c.close()) }),
      'allocated bytes': () =>
        new ReadableStream({
          type: 'bytes',
          autoAllocateChunkSize: 1,
          pull: ({ byobRequest }) => (byobRequest.view.fill(1), byobRequest.respond(1)),
        }),
    };
    for (const [what, make] of Object.entries(SOURCES)) {
      it(`leaves ${what} in the source if it is closing`, async () => {
        for (const strategy of [{}, { highWaterMark: Infinity }, { size: () => 0 }]) {
          const [from, to] = [make(), new WritableStream({ close: () => deferred().promise }, strategy)];
          to.close();
          await assert.rejects(from.pipeTo(to, { preventCancel: true, preventClose: true }), /Cannot pipe/);
          assert.deepEqual((await from.getReader().read()).value, bytes(1));
        }
      });
    }

    it('survives a sink that detaches the first bytes', async () => {
      const written = [];
      const write = chunk => void written.push(structuredClone(chunk, { transfer: [chunk.buffer] }));
      await SOURCES.bytes().pipeTo(new WritableStream({ write }));
      assert.deepEqual(written, [bytes(1)]);
    });

    it('rejects if it has errored, though the source has closed', async () => {
      const to = new WritableStream({ start: controller => controller.error(boom) });
      await idle();
      await rejectsWith(streamOf().pipeTo(to, { preventClose: true }), boom);
    });

    it('rejects with its error if it is erroring when the source fails', async () => {
      const [gate, from] = [deferred(), source({ start: c => c.enqueue('a') })];
      let controller;
      const piping = from.stream.pipeTo(new WritableStream({ write: (_, c) => ((controller = c), gate.promise) }));
      await idle();
      controller.error(boom);
      from.controller.error(new Error('later'));
      await idle();
      gate.resolve();
      await rejectsWith(piping, boom);
    });

    it("aborts it with the source's error, after the write in flight", async () => {
      const [gate, aborts] = [deferred(), []];
      const from = source({ start: c => c.enqueue('a') });
      const piping = from.stream.pipeTo(
        new WritableStream({ write: () => gate.promise, abort: reason => aborts.push(reason) }),
      );
      await idle();
      from.controller.error(boom);
      await assertPending(piping);
      assert.deepEqual(aborts, []);
      gate.resolve();
      await rejectsWith(piping, boom);
      assert.deepEqual(aborts, [boom]);
    });

    it('cancels the source with its error, whether or not a write caused that', async () => {
      for (const methods of [{ write: fail }, { start: c => c.error(boom) }]) {
        const from = source({ start: c => c.enqueue('a') });
        await rejectsWith(from.stream.pipeTo(new WritableStream(methods)), boom);
        assert.deepEqual(from.cancels, [boom]);
      }
    });

    it('fails, and cancels the source, when it is closing or closed', async () => {
      for (const isClosed of [false, true]) {
        const [from, to] = [source({ start: c => c.enqueue('a') }), new WritableStream({ close: idle })];
        const closing = to.close();
        if (isClosed) await closing;
        // While its sink is closing, Node 20's write() throws a plain Error.
        await assert.rejects(from.stream.pipeTo(to), isClosed ? TypeError : Error);
        assert.equal(from.cancels.length, 1);
      }
    });

    it('is refused when that is locked', async () => {
      const [from, to] = [streamOf(), new WritableStream()];
      to.getWriter();
      await assert.rejects(from.pipeTo(to), { name: 'TypeError', message: /releaseLock/ });
      assert.equal(from.locked, false);
    });
  });
}
