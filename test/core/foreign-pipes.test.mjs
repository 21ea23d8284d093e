import assert from 'node:assert/strict';
import * as native from 'node:stream/web';
import * as es5 from 'millrace/es5';
import {
  assertPending,
  boom,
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
