import assert from 'node:assert/strict';
import { WritableStream } from 'millrace';
import { assertPending, boom, deferred, fail, idle, other, rejectsWith } from './support/streams.mjs';
import { sink, slowSink, track } from './support/streams.mjs';

const writing = probe => Object.assign(probe, { writer: probe.stream.getWriter() });
const allRejectWith = (reason, ...promises) => Promise.all(promises.map(promise => rejectsWith(promise, reason)));

describe('A writable stream', () => {
  it('needs no callbacks', async () => {
    const writer = new WritableStream().getWriter();
    assert.deepEqual(await Promise.all([writer.write(1), writer.close(), writer.closed]), Array(3).fill(undefined));
    assert.equal(await new WritableStream().abort(), undefined);
  });

  it('holds writes and the close back until start() has fulfilled', async () => {
    const started = deferred();
    const probe = writing(sink({ start: () => started.promise }));
    probe.writer.write('a');
    const closing = probe.writer.close();
    await assertPending(closing);
    assert.deepEqual([probe.written, probe.closes], [[], 0]);
    started.resolve();
    await closing;
    assert.deepEqual([probe.written, probe.closes], [['a'], 1]);
  });

  it('throws what start() throws, and errors when it rejects', async () => {
    assert.throws(() => sink({ start: fail }), boom);
    const { writer, written } = writing(sink({ start: async () => fail() }));
    await allRejectWith(boom, writer.write('a'), writer.close(), writer.closed);
    assert.deepEqual(written, []);
  });

  it('gives the sink one chunk at a time, the first of them at once, and hides its results', async () => {
    const { writer, written, writes } = writing(slowSink());
    await idle();
    const [first, second] = [writer.write('a'), writer.write('b')];
    assert.deepEqual(written, ['a']);
    await assertPending(first);
    writes[0].resolve('private');
    assert.equal(await first, undefined);
    await assertPending(second);
    assert.deepEqual(written, ['a', 'b']);
  });

  it('queues a write that the sink makes itself', async () => {
    const { writer, written } = writing(sink({ write: chunk => void (chunk === 'outer' && writer.write('inner')) }));
    await idle();
    const outer = writer.write('outer');
    assert.deepEqual(written, ['outer']);
    await outer;
    assert.deepEqual(written, ['outer', 'inner']);
  });

  it('has a new pending ready for each spell without room', async () => {
    const { writer, writes } = writing(slowSink({}, { highWaterMark: 2 }));
    const atFirst = writer.ready;
    writer.write('a');
    assert.equal(writer.ready, atFirst);
    writer.write('b');
    const whileFull = writer.ready;
    writer.write('c');
    assert.equal(writer.ready, whileFull);
    await idle();
    writes[0].resolve();
    await assertPending(whileFull);
    writes[1].resolve();
    await Promise.all([atFirst, whileFull]);
    assert.equal(writer.desiredSize, 1);
  });

  it('with a high-water mark of 0 takes writes, but is ready only once it is closing', async () => {
    const { writer } = writing(sink({}, { highWaterMark: 0 }));
    await writer.write('a');
    await assertPending(writer.ready);
    writer.close();
    assert.equal(await writer.ready, undefined);
  });

  it('refuses writes and a second close from close() on, yet finishes what was queued', async () => {
    const probe = writing(sink());
    const { writer } = probe;
    const accepted = [writer.write('a'), writer.close(), writer.closed];
    for (let round = 0; round < 2; round++) {
      await Promise.all([writer.write('b'), writer.close()].map(refused => assert.rejects(refused, TypeError)));
      await Promise.all(accepted);
    }
    assert.deepEqual([probe.written, probe.closes, writer.desiredSize], [['a'], 1, 0]);
  });

  it('fails everything that is queued when a write throws or rejects, and tells the sink no more', async () => {
    for (const write of [fail, async () => fail()]) {
      const probe = writing(sink({ write }));
      const { writer } = probe;
      await allRejectWith(boom, writer.write('a'), writer.write('b'), writer.close(), writer.closed);
      await allRejectWith(boom, writer.write('c'), writer.ready);
      await assert.rejects(writer.close(), TypeError);
      await writer.abort();
      assert.deepEqual([probe.written, probe.closes, probe.aborts, writer.desiredSize], [['a'], 0, [], null]);
    }
  });

  it('errors when close() fails', async () => {
    const { writer } = writing(sink({ close: fail }));
    await allRejectWith(boom, writer.close(), writer.closed);
  });

  it('lets the write in flight finish after controller.error(), and keeps the first error', async () => {
    const { writer, controller, writes } = writing(slowSink());
    await idle();
    const [inFlight, queued] = [writer.write('a'), track(writer.write('b'))];
    controller.error(boom);
    controller.error(other);
    await allRejectWith(boom, writer.ready, writer.write('c'));
    await assertPending(writer.closed);
    assert.deepEqual([queued.state, writer.desiredSize], ['pending', null]);
    writes[0].resolve();
    await Promise.all([inFlight, rejectsWith(writer.closed, boom)]);
    assert.equal(queued.value, boom);
  });

  it('accepts close() while it is erroring, and rejects it with the error', async () => {
    const probe = writing(sink({ start: c => c.error(boom) }));
    const closing = probe.writer.close();
    await Promise.all([assert.rejects(probe.writer.write('a'), TypeError), rejectsWith(closing, boom)]);
    assert.equal(probe.closes, 0);
  });
});

describe('Aborting a writable stream', () => {
  it('fires the signal at once, but calls abort() only after the write in flight', async () => {
    const { writer, controller, writes, written, aborts } = writing(slowSink());
    const { signal } = controller;
    await idle();
    const [inFlight, dropped] = [writer.write('a'), writer.write('b')];
    const aborting = writer.abort(boom);
    assert.equal(signal.reason, boom);
    assert.equal(writer.abort(other), aborting);
    await assertPending(aborting);
    assert.deepEqual(aborts, []);
    writes[0].resolve();
    await Promise.all([inFlight, aborting, allRejectWith(boom, dropped, writer.closed, writer.ready)]);
    assert.deepEqual([written, aborts], [['a'], [boom]]);
  });

  it('shows on a signal that is first asked for afterwards', async () => {
    const { stream, controller, aborts } = sink();
    await stream.abort();
    assert.ok(controller.signal instanceof AbortSignal);
    assert.deepEqual([controller.signal.reason.name, aborts], ['AbortError', [undefined]]);
  });

  it('keeps its reason when the write in flight fails with another', async () => {
    const { writer, writes, aborts } = writing(slowSink());
    await idle();
    const [inFlight, aborting] = [writer.write('a'), writer.abort(boom)];
    writes[0].reject(other);
    await Promise.all([rejectsWith(inFlight, other), aborting, rejectsWith(writer.closed, boom)]);
    assert.deepEqual(aborts, [boom]);
  });

  it("rejects with the sink's failure to abort, while the stream keeps the reason", async () => {
    const { writer } = writing(sink({ abort: fail }));
    await Promise.all([rejectsWith(writer.abort(other), boom), rejectsWith(writer.closed, other)]);
  });

  it('overtakes a close that has not reached the sink', async () => {
    const probe = writing(sink());
    await Promise.all([rejectsWith(probe.writer.close(), boom), probe.writer.abort(boom)]);
    assert.deepEqual([probe.closes, probe.aborts], [0, [boom]]);
  });

  it('shares the outcome of a close that has', async () => {
    for (const [settle, value] of [
      ['resolve', undefined],
      ['reject', other],
    ]) {
      const closed = deferred();
      const { writer, aborts } = writing(sink({ close: () => closed.promise }));
      await idle();
      const outcomes = [writer.close(), writer.abort(boom), writer.closed].map(track);
      closed[settle](value);
      await idle();
      assert.ok(outcomes.every(({ state }) => state === (value ? 'rejected' : 'fulfilled')));
      assert.deepEqual([outcomes.map(outcome => outcome.value), aborts], [[value, value, value && boom], []]);
    }
  });

  it('rejects with the earlier error of a stream that was erroring already', async () => {
    const { stream, aborts } = sink({ start: c => c.error(boom) });
    await rejectsWith(stream.abort(other), boom);
    assert.deepEqual(aborts, []);
  });

  it("does no more once the signal's listener has errored the stream", async () => {
    const { writer, controller, aborts } = writing(sink());
    controller.signal.addEventListener('abort', () => controller.error(other));
    await idle();
    await writer.abort(boom);
    await rejectsWith(writer.closed, other);
    assert.deepEqual(aborts, []);
  });

  it('does nothing to a closed stream', async () => {
    const { stream, controller, aborts } = sink();
    await stream.close();
    await stream.abort(boom);
    assert.deepEqual([aborts, controller.signal.aborted], [[], false]);
  });
});

describe('Changing writers', () => {
  it("rejects the old one's ready and closed with one error, and lets its writes finish", async () => {
    const { stream, writer, writes } = writing(slowSink());
    const written = writer.write('a');
    const { ready, closed } = writer;
    writer.releaseLock();
    const next = stream.getWriter();
    writer.releaseLock();
    const error = await ready.catch(reason => reason);
    assert.ok(error instanceof TypeError);
    await rejectsWith(closed, error);
    await assertPending(next.ready);
    writes[0].resolve();
    await Promise.all([written, next.ready]);
    assert.equal(stream.locked, true);
  });

  const states = {
    closing: [({ stream }) => void stream.close(), 'fulfilled', 'pending'],
    closed: [({ stream, gate }) => (gate.resolve(), stream.close()), 'fulfilled', 'fulfilled'],
    erroring: [({ controller }) => controller.error(boom), 'rejected', 'pending'],
    errored: [({ stream, gate }) => (gate.resolve(), stream.abort(boom)), 'rejected', 'rejected'],
  };
  for (const [state, [reach, ...expected]] of Object.entries(states)) {
    it(`on a stream that is ${state}, the new one's ready is ${expected[0]} and its closed ${expected[1]}`, async () => {
      const gate = deferred();
      const probe = sink({ start: () => gate.promise }, { highWaterMark: 0 });
      await reach({ ...probe, gate });
      const writer = probe.stream.getWriter();
      const outcomes = [writer.ready, writer.closed].map(track);
      await idle();
      assert.deepEqual(
        outcomes.map(outcome => outcome.state),
        expected,
      );
    });
  }

  it("while the sink's abort() runs gives the new one a closed that stays the same", async () => {
    const aborted = deferred();
    const { stream } = sink({ abort: () => aborted.promise });
    const aborting = stream.abort(boom);
    await idle();
    const writer = stream.getWriter();
    const { closed } = writer;
    aborted.resolve();
    await aborting;
    assert.equal(writer.closed, closed);
    await rejectsWith(closed, boom);
  });
});
