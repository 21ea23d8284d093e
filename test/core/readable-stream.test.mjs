import assert from 'node:assert/strict';
import { ReadableStream } from 'millrace';
import { END, assertPending, boom, byteSource, bytes, chunkOf, deferred, fail } from './support/streams.mjs';
import { idle, other, readAll, rejectsWith, source, track } from './support/streams.mjs';

// What follows holds for default and byte streams alike. Every chunk has a size of 1 in both.
for (const [kind, make] of Object.entries({ default: source, byte: byteSource })) {
  describe(`A ${kind} stream`, () => {
    describe('starting', () => {
      it('throws from its constructor what start() throws', () => {
        assert.throws(() => make({ start: fail }), boom);
      });

      it('serves queued chunks, but does not pull, until start() has fulfilled', async () => {
        const started = deferred();
        const probe = make({ start: c => (c.enqueue(bytes(1)), started.promise) });
        const reader = probe.stream.getReader();
        assert.deepEqual(await reader.read(), chunkOf(bytes(1)));
        await assertPending(reader.read());
        assert.equal(probe.pulls, 0);
        started.resolve();
        await idle();
        assert.equal(probe.pulls, 1);
      });

      it('errors when the thenable from start() rejects', async () => {
        const { stream } = make({ start: () => ({ then: (_, reject) => reject(boom) }) });
        await rejectsWith(stream.getReader().closed, boom);
      });
    });

    describe('pulling', () => {
      const endless = highWaterMark => make({ pull: c => c.enqueue(bytes(1)) }, { highWaterMark });

      it('fills the queue to its high-water mark, and tops it up after a read', async () => {
        const probe = endless(3);
        assert.equal(probe.pulls, 0);
        await idle();
        assert.deepEqual([probe.pulls, probe.controller.desiredSize], [3, 0]);
        probe.stream.getReader().read();
        assert.deepEqual([probe.pulls, probe.controller.desiredSize], [4, 0]);
      });

      it('pulls once for each read when its high-water mark is 0', async () => {
        const probe = endless(0);
        const reader = probe.stream.getReader();
        await idle();
        assert.equal(probe.pulls, 0);
        await Promise.all([reader.read(), reader.read()]);
        await idle();
        assert.equal(probe.pulls, 2);
      });

      it('does not ask again of a source that gave nothing, until the next read', async () => {
        const probe = make({}, { highWaterMark: 5 });
        await idle();
        assert.equal(probe.pulls, 1);
        probe.stream.getReader().read();
        await idle();
        assert.equal(probe.pulls, 2);
      });

      it('folds all the demand during one pull into one more', async () => {
        const pulled = deferred();
        const probe = make({ pull: () => pulled.promise }, { highWaterMark: 1 });
        await idle();
        const reader = probe.stream.getReader();
        for (let count = 0; count < 4; count++) reader.read();
        await idle();
        assert.equal(probe.pulls, 1);
        pulled.resolve();
        await idle();
        assert.equal(probe.pulls, 2);
      });

      it('errors when pull() throws or rejects', async () => {
        for (const pull of [fail, async () => fail()])
          await rejectsWith(make({ pull }).stream.getReader().read(), boom);
      });

      it('stops pulling once close() has been called', async () => {
        const probe = make({ pull: c => (c.enqueue(bytes(1)), c.close()) }, { highWaterMark: 9 });
        await idle();
        assert.deepEqual(await readAll(probe.stream), [bytes(1)]);
        assert.equal(probe.pulls, 1);
      });
    });

    describe('ending', () => {
      it('closes only when its last chunk has been read', async () => {
        const { stream, controller } = make({}, { highWaterMark: 5 });
        const reader = stream.getReader();
        controller.enqueue(bytes(1));
        controller.close();
        await assertPending(reader.closed);
        assert.equal(controller.desiredSize, 4);
        assert.deepEqual(await reader.read(), chunkOf(bytes(1)));
        assert.equal(controller.desiredSize, 0);
        assert.deepEqual([await reader.closed, await reader.read()], [undefined, END]);
      });

      it('ends every waiting read when it closes', async () => {
        const { stream, controller } = make();
        const reader = stream.getReader();
        const reads = [reader.read(), reader.read(), reader.read()];
        controller.enqueue(bytes(1));
        controller.close();
        assert.deepEqual(await Promise.all(reads), [chunkOf(bytes(1)), END, END]);
      });

      it('drops its queue for the first error, even while closing', async () => {
        const { stream, controller } = make();
        controller.enqueue(bytes(1));
        controller.close();
        controller.error(boom);
        controller.error(other);
        assert.equal(controller.desiredSize, null);
        await rejectsWith(stream.cancel(), boom);
        await rejectsWith(stream.getReader().read(), boom);
      });

      it('can be errored with undefined', async () => {
        const { stream, controller } = make();
        const reading = stream.getReader().read();
        controller.error();
        await rejectsWith(reading, undefined);
      });

      it('ignores error() and cancel() once closed', async () => {
        const { stream, controller, cancels } = make();
        controller.close();
        controller.error(boom);
        await stream.cancel();
        assert.deepEqual([await readAll(stream), cancels], [[], []]);
      });

      it('refuses enqueue() and close() however it ended', () => {
        const endings = [p => p.controller.close(), p => p.controller.error(), p => p.stream.cancel()];
        for (const end of endings) {
          const probe = make();
          probe.controller.enqueue(bytes(1));
          end(probe);
          assert.throws(() => probe.controller.enqueue(bytes(2)), TypeError);
          assert.throws(() => probe.controller.close(), TypeError);
        }
      });
    });

    describe('cancelling', () => {
      it('drops the queue and closes at once, then waits for the source and hides its result', async () => {
        const cancelled = deferred();
        const { stream, controller, cancels } = make({ cancel: () => cancelled.promise });
        controller.enqueue(bytes(1));
        const cancelling = stream.cancel('why');
        assert.deepEqual(cancels, ['why']);
        await stream.cancel('again');
        assert.deepEqual(await readAll(stream), []);
        await assertPending(cancelling);
        cancelled.resolve('private');
        assert.deepEqual([await cancelling, cancels], [undefined, ['why']]);
      });

      it("reports the source's failure to cancel, and is closed all the same", async () => {
        const { stream } = make({ cancel: fail });
        await rejectsWith(stream.cancel(), boom);
        assert.deepEqual(await readAll(stream), []);
      });

      it('through a reader ends its reads and keeps its lock', async () => {
        const { stream, cancels } = make();
        const reader = stream.getReader();
        const reading = reader.read();
        await reader.cancel();
        assert.deepEqual([await reading, cancels, stream.locked], [END, [undefined], true]);
      });

      it('from inside pull() works', async () => {
        const probe = make({ pull: () => reader.cancel('inside') });
        const reader = probe.stream.getReader();
        assert.deepEqual([await reader.read(), probe.cancels], [END, ['inside']]);
      });
    });

    describe('changing readers', () => {
      it('rejects the old reads and keeps the chunks for the next reader', async () => {
        const { stream, controller } = make();
        const first = stream.getReader();
        const waiting = [first.read(), first.read(), first.closed].map(promise => assert.rejects(promise, TypeError));
        first.releaseLock();
        assert.equal(stream.locked, false);
        controller.enqueue(bytes(1));
        const second = stream.getReader();
        first.releaseLock();
        assert.equal(stream.locked, true);
        assert.deepEqual(await second.read(), chunkOf(bytes(1)));
        await Promise.all(waiting);
      });

      it('keeps a pending closed promise on release, and replaces a settled one', async () => {
        const { stream, controller } = make();
        let reader = stream.getReader();
        let { closed } = reader;
        reader.releaseLock();
        assert.equal(reader.closed, closed);
        controller.close();
        reader = stream.getReader();
        ({ closed } = reader);
        reader.releaseLock();
        assert.equal(await closed, undefined);
        await assert.rejects(reader.closed, TypeError);
        assert.equal(reader.closed, reader.closed);
      });
    });
  });
}

describe('A default stream', () => {
  it('passes on any value as it is, promises too', async () => {
    const values = [undefined, null, NaN, Symbol(), Promise.resolve(1), { then: fail }];
    const { stream, controller } = source();
    for (const value of values) controller.enqueue(value);
    controller.close();
    (await readAll(stream)).forEach((value, index) => assert.equal(value, values[index]));
  });

  it('needs no callbacks', async () => {
    const reader = new ReadableStream().getReader();
    await assertPending(reader.read());
    assert.equal(await reader.cancel(), undefined);
  });

  it('settles closed before the reads that the end of the stream settles', async () => {
    for (const end of ['close', 'error']) {
      const { stream, controller } = source();
      const reader = stream.getReader();
      const order = [];
      for (const [name, promise] of Object.entries({ read: reader.read(), closed: reader.closed })) {
        track(promise.finally(() => order.push(name)));
      }
      controller[end]();
      await idle();
      assert.deepEqual(order, ['closed', 'read']);
    }
  });

  it('keeps order while a backlog grows, wraps round and shrinks', async () => {
    const { stream, controller } = source({}, { highWaterMark: 0, size: chunk => chunk % 3 });
    const reader = stream.getReader();
    let [enqueued, read] = [0, 0];
    for (const [toEnqueue, toRead] of [
      [3, 2],
      [6, 5],
      [5000, 4900],
      [700, 790],
      [3000, 3012],
    ]) {
      for (let count = 0; count < toEnqueue; count++) controller.enqueue(enqueued++);
      for (let count = 0; count < toRead; count++) assert.equal((await reader.read()).value, read++);
    }
    assert.equal(controller.desiredSize, 0);
  });
});
