import assert from 'node:assert/strict';
import { assertPending, boom, byteSource, bytes, chunkOf, deferred, idle, other } from './support/streams.mjs';
import { readAll, rejectsWith, respondWith, sink, slowSink, source, streamOf, track } from './support/streams.mjs';

async function abortable({ from = source(), to = sink(), ...options } = {}) {
  const aborter = new AbortController();
  const piping = from.stream.pipeTo(to.stream, { ...options, signal: aborter.signal });
  await idle();
  return { from, to, piping, aborter };
}

describe("A pipe's signal", () => {
  it('must be a real one', async () => {
    const fakes = [
      null,
      {},
      Object.assign(new EventTarget(), { aborted: false }),
      Object.create(AbortSignal.prototype),
    ];
    for (const signal of fakes) await assert.rejects(source().stream.pipeTo(sink().stream, { signal }), TypeError);
  });

  it('waits for the write of a chunk with a bad size, which settles only once the sink has started', async () => {
    const starting = deferred();
    const to = sink({ start: () => starting.promise }, { size: () => NaN });
    const { from, piping, aborter } = await abortable({ to });
    from.controller.enqueue('a');
    aborter.abort(boom);
    await assertPending(piping);
    starting.resolve();
    await rejectsWith(piping, boom);
  });

  it('that is aborted already stops the pipe before it reads', async () => {
    const [from, to] = [source({ start: c => (c.enqueue('a'), c.close()) }), sink()];
    await rejectsWith(from.stream.pipeTo(to.stream, { signal: AbortSignal.abort(null), preventCancel: true }), null);
    assert.deepEqual([await readAll(from.stream), to.written, to.aborts], [['a'], [], [null]]);
  });

  for (const preventAbort of [false, true]) {
    for (const preventCancel of [false, true]) {
      it(`rejects and unlocks an idle pipe (preventAbort ${preventAbort}, preventCancel ${preventCancel})`, async () => {
        for (const highWaterMark of [0, 1]) {
          const { from, to, piping, aborter } = await abortable({
            to: sink({}, { highWaterMark }),
            preventAbort,
            preventCancel,
          });
          aborter.abort(boom);
          await rejectsWith(piping, boom);
          assert.deepEqual([to.aborts, from.cancels], [preventAbort ? [] : [boom], preventCancel ? [] : [boom]]);
          assert.deepEqual([from.stream.locked, to.stream.locked], [false, false]);
        }
      });
    }
  }

  it('loses no chunk that arrives around the abort, with preventCancel', async () => {
    for (const make of [source, byteSource]) {
      for (let delay = -1; delay < 8; delay++) {
        const { from, to, piping, aborter } = await abortable({
          from: make(),
          to: sink({ abort: idle }),
          preventCancel: true,
        });
        if (delay < 0) from.controller.enqueue(bytes(1));
        aborter.abort(boom);
        for (let tick = 0; tick < delay; tick++) await null;
        if (delay >= 0) from.controller.enqueue(bytes(1));
        from.controller.close();
        await rejectsWith(piping, boom);
        assert.deepEqual([...to.written, ...(await readAll(from.stream))], [bytes(1)], `after ${delay} microtasks`);
      }
    }
  });

  it("keeps a byte source's late answer for the next reader", async () => {
    const from = byteSource({ autoAllocateChunkSize: 4 });
    const { piping, aborter } = await abortable({ from, preventCancel: true });
    aborter.abort(boom);
    await rejectsWith(piping, boom);
    respondWith(from.controller, 1);
    assert.deepEqual(await from.stream.getReader().read(), chunkOf(bytes(1)));
  });

  it('waits for the write in flight, then aborts and cancels, and waits for both', async () => {
    const [cancelled, order] = [deferred(), []];
    const from = source({ start: c => c.enqueue('a'), cancel: () => (order.push('cancel'), cancelled.promise) });
    const { to, piping, aborter } = await abortable({ from, to: slowSink({ abort: () => order.push('abort') }) });
    aborter.abort();
    await assertPending(piping);
    assert.deepEqual(order, []);
    to.writes[0].resolve();
    await assertPending(piping);
    assert.deepEqual(order, ['abort', 'cancel']);
    cancelled.resolve();
    await assert.rejects(piping, { name: 'AbortError' });
  });

  it('gives way to a failure of the shutdown, that of abort() first', async () => {
    const from = source({ cancel: () => Promise.reject(other) });
    const { piping, aborter } = await abortable({ from, to: sink({ abort: () => Promise.reject(boom) }) });
    aborter.abort('reason');
    await rejectsWith(piping, boom);
  });

  it('leaves alone streams that fail after it, and keeps its reason', async () => {
    const { from, to, piping, aborter } = await abortable();
    aborter.abort(boom);
    from.controller.error(other);
    to.controller.error(other);
    await rejectsWith(piping, boom);
  });

  it('comes too late once the source has closed', async () => {
    const { from, to, piping, aborter } = await abortable();
    from.controller.close();
    aborter.abort(boom);
    await piping;
    assert.deepEqual([to.closes, to.aborts], [1, []]);
  });

  const earlierListeners = {
    'closes the source': ({ from }) => from.controller.close(),
    'errors the source': ({ from }) => from.controller.error(other),
    'errors the sink': ({ to }) => to.controller.error(other),
  };
  for (const [action, listener] of Object.entries(earlierListeners)) {
    it(`comes before an earlier listener that ${action}`, async () => {
      const [from, to, aborter] = [source(), sink(), new AbortController()];
      aborter.signal.addEventListener('abort', () => listener({ from, to }));
      const piping = track(from.stream.pipeTo(to.stream, aborter));
      await idle();
      aborter.abort(boom);
      await idle();
      assert.deepEqual([piping, to.closes], [{ state: 'rejected', value: boom }, 0]);
    });
  }

  it('whose event an earlier listener stops is noticed by the time of the next chunk, which is not lost', async () => {
    const [from, to, aborter] = [source(), sink(), new AbortController()];
    aborter.signal.addEventListener('abort', event => event.stopImmediatePropagation());
    const piping = from.stream.pipeTo(to.stream, { signal: aborter.signal, preventCancel: true });
    await idle();
    aborter.abort(boom);
    from.controller.enqueue('a');
    await rejectsWith(piping, boom);
    from.controller.close();
    assert.deepEqual([[...to.written, ...(await readAll(from.stream))], to.aborts], [['a'], [boom]]);
  });

  it('whose event an earlier listener stops still ends every idle pipe', async () => {
    const aborter = new AbortController();
    aborter.signal.addEventListener('abort', event => event.stopImmediatePropagation(), { capture: true });
    const { signal } = aborter;
    await streamOf().pipeTo(sink().stream, { signal });
    const pipes = [1, 2].map(() => source().stream.pipeTo(sink().stream, { signal }));
    await idle();
    aborter.abort(boom);
    await Promise.all(pipes.map(piping => rejectsWith(piping, boom)));
  });

  it('that is aborted already still locks both streams for a moment, though the sink has ended', async () => {
    for (const end of [to => to.stream.close(), to => to.controller.error(other)]) {
      const [from, to] = [source(), sink()];
      await end(to);
      await idle();
      const piping = from.stream.pipeTo(to.stream, { signal: AbortSignal.abort(boom), preventCancel: true });
      assert.deepEqual([from.stream.locked, to.stream.locked], [true, true]);
      await rejectsWith(piping, boom);
    }
  });

  it('is not fooled by an event that is merely named abort', async () => {
    const { piping, aborter } = await abortable();
    aborter.signal.dispatchEvent(new Event('abort'));
    await assertPending(piping);
    aborter.abort(boom);
    await rejectsWith(piping, boom);
  });

  it('stops an endless pipe from inside its sink', async () => {
    const aborter = new AbortController();
    const to = sink({ write: () => void (to.written.length === 3 && aborter.abort(boom)) });
    await rejectsWith(source({ pull: c => c.enqueue(1) }).stream.pipeTo(to.stream, aborter), boom);
    assert.equal(to.written.length, 3);
  });
});
