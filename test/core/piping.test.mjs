import assert from 'node:assert/strict';
import { TransformStream, WritableStream } from 'millrace';
import { assertPending, boom, byteSource, bytes, deferred, fail, idle, other, readAll } from './support/streams.mjs';
import { rejectsWith, respondWith, sink, slowSink, source, streamOf, track } from './support/streams.mjs';

function counter() {
  const probe = source({ pull: c => c.enqueue(probe.pulls) }, { highWaterMark: 0 });
  return probe;
}

const assertUnlocked = (...probes) => assert.ok(probes.every(({ stream }) => !stream.locked));

describe('A pipe', () => {
  it('locks both streams until every chunk is written and the sink has closed', async () => {
    const closed = deferred();
    const [from, to] = [streamOf(1, undefined, 3), sink({ close: () => closed.promise })];
    const piping = from.pipeTo(to.stream);
    await assertPending(piping);
    assert.deepEqual([to.written, to.closes, from.locked, to.stream.locked], [[1, undefined, 3], 1, true, true]);
    closed.resolve('private');
    assert.deepEqual([await piping, from.locked, to.stream.locked], [undefined, false, false]);
  });

  it('reads only as much as the destination has room for, without waiting for each write', async () => {
    for (const highWaterMark of [0, 1, 4]) {
      const [from, to] = [counter(), slowSink({}, { highWaterMark })];
      from.stream.pipeTo(to.stream);
      await idle();
      assert.equal(from.pulls, highWaterMark);
      to.writes[0]?.resolve();
      await idle();
      assert.equal(from.pulls, highWaterMark && highWaterMark + 1);
    }
  });

  it("measures room by the destination's size()", async () => {
    const from = counter();
    from.stream.pipeTo(slowSink({}, { highWaterMark: 7, size: chunk => chunk }).stream);
    await idle();
    assert.equal(from.pulls, 4);
  });

  it('closes or aborts a destination that starts only after the source has ended', async () => {
    const [started, calls] = [deferred(), []];
    const methods = {
      start: () => started.promise,
      flush: () => calls.push('flush'),
      cancel: () => calls.push('cancel'),
    };
    const pipes = [streamOf(), source({ start: c => c.error(boom) }).stream].map(stream =>
      stream.pipeTo(new TransformStream(methods).writable),
    );
    const outcomes = Promise.allSettled(pipes);
    await idle();
    started.resolve();
    assert.deepEqual(
      (await outcomes).map(({ status }) => status),
      ['fulfilled', 'rejected'],
    );
    assert.deepEqual(calls.sort(), ['cancel', 'flush']);
  });

  it('never calls the sink from inside enqueue()', async () => {
    const [from, to] = [source(), sink()];
    from.stream.pipeTo(to.stream);
    await idle();
    from.controller.enqueue('a');
    assert.deepEqual(to.written, []);
    await idle();
    assert.deepEqual(to.written, ['a']);
  });

  it('reads a byte stream through its automatic buffers', async () => {
    const pull = c => (respondWith(c, 1, 2), c.close());
    const to = sink();
    await byteSource({ autoAllocateChunkSize: 8, pull }).stream.pipeTo(to.stream);
    assert.deepEqual(to.written, [bytes(1, 2)]);
  });

  it('fails, rather than hangs, when such a buffer cannot be allocated', async () => {
    const { stream } = byteSource({ autoAllocateChunkSize: Number.MAX_SAFE_INTEGER });
    await assert.rejects(stream.pipeTo(new WritableStream()), RangeError);
  });

  it('comes after what an earlier writer queued, and with preventClose leaves room for more', async () => {
    const to = sink({ write: idle });
    const writer = to.stream.getWriter();
    const early = [writer.write('a'), writer.write('b')];
    writer.releaseLock();
    await streamOf('c').pipeTo(to.stream, { preventClose: true });
    assert.deepEqual([to.written, to.closes], [['a', 'b', 'c'], 0]);
    await Promise.all([...early, streamOf('d').pipeTo(to.stream)]);
    assert.deepEqual([to.written, to.closes], [['a', 'b', 'c', 'd'], 1]);
  });

  it('that cannot start leaves the other stream unlocked', async () => {
    const [from, to] = [source(), sink()];
    const reader = from.stream.getReader();
    await assert.rejects(from.stream.pipeTo(to.stream), TypeError);
    reader.releaseLock();
    to.stream.getWriter();
    await assert.rejects(from.stream.pipeTo(to.stream), TypeError);
    assertUnlocked(from);
  });

  it("made by pipeThrough() returns the pair's readable side, and takes the same options", async () => {
    const [to, readable] = [sink(), streamOf('unrelated')];
    assert.equal(streamOf('a').pipeThrough({ readable, writable: to.stream }, { preventClose: true }), readable);
    await idle();
    assert.deepEqual([to.written, to.closes, readable.locked], [['a'], 0, false]);
  });

  it('carries backpressure and cancellation back through transforms', async () => {
    const from = counter();
    const tail = from.stream.pipeThrough(new TransformStream()).pipeThrough(new TransformStream());
    await idle();
    assert.equal(from.pulls, 2);
    await tail.cancel(boom);
    await idle();
    assert.deepEqual(from.cancels, [boom]);
  });
});

for (const moment of ['before', 'after']) {
  describe(`A stream that ends ${moment} its pipe starts`, () => {
    async function pipe(end, { options, from = source(), to = sink() } = {}) {
      if (moment === 'before') end(from, to);
      await idle();
      const outcome = track(from.stream.pipeTo(to.stream, options));
      await idle();
      if (moment === 'after') end(from, to);
      await idle();
      assertUnlocked(from, to);
      const told = [...from.cancels.map(why => ['cancel', why]), ...to.aborts.map(why => ['abort', why])];
      return [outcome.state, outcome.value, ...told, ...Array(to.closes).fill('close')];
    }
    const closeSource = from => from.controller.close();
    const failSource = from => from.controller.error(boom);
    const failSink = (_, to) => to.controller.error(boom);

    it('a closed source closes the sink, unless prevented', async () => {
      assert.deepEqual(await pipe(closeSource), ['fulfilled', undefined, 'close']);
      assert.deepEqual(await pipe(closeSource, { options: { preventClose: 1 } }), ['fulfilled', undefined]);
      assert.deepEqual(await pipe(closeSource, { to: sink({ close: fail }) }), ['rejected', boom, 'close']);
    });

    it('an errored source aborts the sink, unless prevented', async () => {
      assert.deepEqual(await pipe(failSource), ['rejected', boom, ['abort', boom]]);
      assert.deepEqual(await pipe(failSource, { options: { preventAbort: 1 } }), ['rejected', boom]);
      const to = sink({ abort: () => Promise.reject(other) });
      assert.deepEqual(await pipe(failSource, { to }), ['rejected', other, ['abort', boom]]);
    });

    it('an errored sink cancels the source, unless prevented', async () => {
      assert.deepEqual(await pipe(failSink), ['rejected', boom, ['cancel', boom]]);
      assert.deepEqual(await pipe(failSink, { options: { preventCancel: 1 } }), ['rejected', boom]);
      const from = source({ cancel: () => Promise.reject(other) });
      assert.deepEqual(await pipe(failSink, { from }), ['rejected', other, ['cancel', boom]]);
    });

    it('an error of undefined is still an error', async () => {
      assert.deepEqual(await pipe(from => from.controller.error()), ['rejected', undefined, ['abort', undefined]]);
    });

    it("when both fail, the source's error wins", async () => {
      const failBoth = (from, to) => (failSource(from), to.controller.error(other));
      assert.deepEqual(await pipe(failBoth), ['rejected', boom]);
    });
  });
}

describe('A pipe that is shutting down', () => {
  it('writes the chunks it has read before it aborts the sink', async () => {
    const [from, to] = [source(), slowSink({}, { highWaterMark: 2 })];
    const piping = from.stream.pipeTo(to.stream);
    for (const chunk of ['a', 'b', 'unread']) from.controller.enqueue(chunk);
    await idle();
    from.controller.error(boom);
    for (const index of [0, 1]) {
      await assertPending(piping);
      assert.deepEqual([to.aborts, to.controller.signal.aborted], [[], false]);
      to.writes[index].resolve();
    }
    await rejectsWith(piping, boom);
    assert.deepEqual([to.written, to.aborts], [['a', 'b'], [boom]]);
  });

  it('reports the failure of its last write, though the source has closed', async () => {
    const to = slowSink({}, { highWaterMark: 5 });
    const piping = streamOf('a').pipeTo(to.stream);
    await idle();
    to.writes[0].reject(boom);
    await rejectsWith(piping, boom);
    assert.equal(to.closes, 0);
  });

  it('reads nothing more after a failed write or a failed size()', async () => {
    for (const to of [sink({ write: fail }), sink({}, { size: fail })]) {
      const from = streamOf('a', 'b', 'c');
      await rejectsWith(from.pipeTo(to.stream, { preventCancel: true }), boom);
      assert.deepEqual(await readAll(from), ['b', 'c']);
    }
  });

  it('cancels a source that is piped to a closing or closed stream, unless it is closed too', async () => {
    for (const wait of [false, true]) {
      const closedSink = async () => {
        const { stream } = sink({ close: idle });
        const closing = stream.close();
        if (wait) await closing;
        return stream;
      };
      const from = source();
      await assert.rejects(from.stream.pipeTo(await closedSink()), TypeError);
      assert.ok(from.cancels[0] instanceof TypeError);
      assert.equal(await streamOf().pipeTo(await closedSink()), undefined);
    }
  });
});
