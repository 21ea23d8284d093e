import assert from 'node:assert/strict';
import * as millrace from 'millrace';
import { batch, concat, filter, from, inspect, lines, map, merge, pipe } from 'millrace/extensions';
import { rateLimit, take, timeout, toArray } from 'millrace/extensions';
import { VirtualScheduler } from 'millrace/schedulers';
import { countingSource, describeEveryKind, pushSource, settle, upTo, watch, withGlobals } from './helpers.mjs';

const failure = new Error('failure');
const never = () => new Promise(() => {});
const same = map(chunk => chunk);

describeEveryKind('the operators', ({ ReadableStream }) => {
  const counting = (...rest) => countingSource(ReadableStream, ...rest);
  const streamOf = chunks =>
    pipe(
      counting(chunks.length).stream,
      map(index => chunks[index]),
    );

  describe('map()', () => {
    /** Each call waits to be finished by the test. */
    function manually(options, strategy) {
      const calls = [];
      const select = (chunk, _, { signal }) =>
        new Promise((resolve, reject) => calls.push({ signal, finish: () => resolve(chunk), reject }));
      const source = counting();
      return { calls, source, output: map(select, options)(source.stream, strategy) };
    }

    it('lets no results pile up behind a slow first chunk', async () => {
      const { calls, source, output } = manually({ concurrency: 3 }, { highWaterMark: 100 });
      const { chunks } = watch(output);
      await settle();
      for (const call of calls.slice(1)) call.finish();
      await settle();
      assert.deepEqual([chunks, source.pulled, inspect(output).heldChunks], [[], 3, 3]);
      calls[0].finish();
      await settle();
      assert.deepEqual([chunks, source.pulled], [[0, 1, 2], 6]);
    });

    it('goes past a slow chunk when it is not ordered', async () => {
      const { calls, output } = manually({ concurrency: 2, ordered: false });
      const { chunks } = watch(output);
      for (const index of [1, 2, 0]) calls[await settle().then(() => index)].finish();
      await settle();
      assert.deepEqual([chunks, calls.length], [[1, 2, 0], 5]);
    });

    it('starts a call for each result that a slow consumer takes', async () => {
      const { calls, output } = manually({ concurrency: 3 }, { highWaterMark: 0 });
      const reader = output.getReader();
      await settle();
      assert.equal(calls.length, 0);
      for (const started of [4, 5, 6]) {
        reader.read();
        await settle();
        for (const call of calls) call.finish();
        await settle();
        assert.equal(calls.length, started);
      }
    });

    it('aborts the signal on a cancel, and on a failure without waiting for earlier calls', async () => {
      const [cancelled, failed] = [manually({ concurrency: 2 }), manually({ concurrency: 2 })];
      await settle();
      await cancelled.output.cancel('why');
      failed.calls[1].reject(failure);
      await assert.rejects(toArray(failed.output), failure);
      for (const call of [...cancelled.calls, failed.calls[0]]) call.reject(new Error('aborted'));
      await settle();
      const reasons = [...cancelled.calls, ...failed.calls].map(({ signal }) => signal.reason);
      assert.deepEqual(reasons, ['why', 'why', failure, failure]);
    });

    it('with drainOnError, cancels the source and aborts later calls at once, but lets earlier ones finish', async () => {
      const { calls, source, output } = manually({ concurrency: 4, drainOnError: true });
      const watched = watch(output);
      await settle();
      calls[2].reject(failure);
      await settle();
      assert.deepEqual(
        calls.map(({ signal }) => signal.aborted),
        [false, false, true, true],
      );
      assert.deepEqual([source.cancelled, watched.ending], [[failure], undefined]);
      for (const index of [3, 1, 0]) calls[index].finish();
      await watched.done;
      assert.deepEqual([watched.chunks, watched.ending], [[0, 1], failure]);
    });

    it("aborts a signal that is first asked for after the source's error, but none after a close", async () => {
      const calls = [];
      const noting = map((_chunk, _index, call) => calls.push(call));
      await toArray(noting(counting(1).stream));
      await assert.rejects(toArray(noting(counting(1, failure).stream)), failure);
      assert.deepEqual(
        calls.map(({ signal }) => signal.reason),
        [undefined, failure],
      );
    });
  });

  it('take() reads no more than its count, and cancels without waiting for another read', async () => {
    for (const count of [0, 1, 3]) {
      const source = counting();
      const output = take(count)(source.stream, { highWaterMark: 9 });
      await settle();
      assert.deepEqual([source.pulled, source.cancelled, source.stream.locked], [count, [undefined], false]);
      assert.deepEqual(await toArray(output), upTo(count));
    }
    assert.deepEqual(await toArray(take(Infinity)(counting(3).stream)), upTo(3));
  });

  it("take() closes whatever the source's cancel does", async () => {
    for (const cancel of [never, () => Promise.reject(failure)]) {
      const { stream, controller } = pushSource(ReadableStream, { cancel });
      controller.enqueue('only');
      assert.deepEqual(await toArray(take(1)(stream)), ['only']);
    }
  });

  it('batch() goes by the clock when timers get no turn, and bounds a batch that has no size', async function () {
    this.timeout(60_000);
    let time = 0;
    const scheduler = { now: () => time, schedule() {} };
    const ticking = map(chunk => (time = chunk * 10));
    const output = pipe(counting(6).stream, ticking, batch({ maxWait: 25, scheduler }), { highWaterMark: 0 });
    assert.deepEqual(await toArray(output), [
      [0, 10, 20],
      [30, 40, 50],
    ]);
    const [first] = await toArray(pipe(counting().stream, batch({ maxWait: 25, scheduler }), take(1)));
    assert.equal(first.length, 10_000);
  });

  it('timeout() starts no timer while nothing reads, and has a TimeoutError on any host', () =>
    withGlobals({ DOMException: undefined }, async () => {
      const clock = new VirtualScheduler();
      const output = timeout(10, { scheduler: clock })(pushSource(ReadableStream).stream);
      await clock.advance(100);
      const watched = watch(output);
      await clock.flush();
      assert.deepEqual([watched.ending.name, clock.now()], ['TimeoutError', 110]);
    }));

  it('timeout() first takes what arrived while the thread was blocked, and fails if nothing did', async () => {
    for (const arrivals of [['chunk'], []]) {
      let [time, fire] = [0];
      const host = { performance: { now: () => time }, setTimeout: run => void (fire ??= run) };
      const { stream, controller } = pushSource(ReadableStream);
      const watched = await withGlobals(host, async () => {
        const watched = watch(timeout(50)(stream));
        await settle();
        time = 100;
        // Like I/O, this comes after the overdue timer.
        settle().then(() => arrivals.forEach(chunk => controller.enqueue(chunk)));
        fire();
        await settle();
        return watched;
      });
      await settle();
      assert.deepEqual(
        [watched.chunks, watched.ending?.name],
        [arrivals, arrivals.length ? undefined : 'TimeoutError'],
      );
      if (!watched.ending) await watched.reader.cancel();
    }
  });

  describe('rateLimit()', () => {
    async function timesOf(count, options, lateness = () => 0) {
      const clock = new VirtualScheduler();
      const scheduler = { now: () => clock.now(), schedule: (run, wait) => clock.schedule(run, wait + lateness(wait)) };
      const output = watch(rateLimit({ ...options, scheduler })(counting(count).stream), () => clock.now());
      await clock.flush();
      return output.ending === 'closed' ? output.chunks : output.ending;
    }

    it('spaces chunks evenly by default, even beyond the longest timer', async () => {
      assert.deepEqual(await timesOf(3, { perSecond: 4 }), [0, 250, 500]);
      assert.deepEqual(await timesOf(2, { perSecond: 2 ** -23 }), [0, 1000 * 2 ** 23]);
      assert.deepEqual((await timesOf(4, { perSecond: 3, burst: 3 })).map(Math.round), [0, 0, 0, 333]);
    });

    it('keeps a rate that is finer than the timers, but does not make up for a long stall', async () => {
      const last = (await timesOf(401, { perSecond: 10_000 }, wait => 4 - wait)).at(-1);
      assert.ok(last >= 40 && last <= 48, `${last}`);
      assert.deepEqual(await timesOf(3, { perSecond: 10 }, () => 1000), [0, 1100, 2200]);
    });

    it('spaces the calls of a concurrent map() after a pause downstream', async () => {
      for (const highWaterMark of [0, 1]) {
        const clock = new VirtualScheduler();
        const starts = [];
        const call = map(async () => starts.push(clock.now()), { concurrency: 4 });
        const limit = rateLimit({ perSecond: 10, scheduler: clock });
        const output = pipe(counting(9).stream, limit, call, { highWaterMark });
        const reader = output.getReader();
        await reader.read();
        reader.releaseLock();
        await clock.advance(5000);
        watch(output);
        await clock.flush();
        assert.equal(starts.length, 9);
        for (const index of upTo(8)) assert.ok(starts[index + 1] - starts[index] >= 100, `${starts}`);
      }
    });

    it('fails on a size that is not a number of tokens', async () => {
      for (const size of [-1, NaN, Infinity, undefined]) {
        assert.match((await timesOf(1, { perSecond: 1, size: () => size })).message, /size\(\) must be a finite/);
      }
    });
  });

  describe('lines()', () => {
    it('takes a 64 MB line in 1 kB chunks by default', async function () {
      this.timeout(120_000);
      const piece = 'x'.repeat(1024);
      const text = pipe(
        counting(2 ** 16 + 1).stream,
        map(index => (index < 2 ** 16 ? piece : '\r\nend')),
      );
      assert.deepEqual(
        (await toArray(lines()(text))).map(line => line.length),
        [2 ** 26, 3],
      );
    });

    it('splits a large chunk only as its lines are wanted, and all of them before an error', async () => {
      const { stream, controller } = pushSource(ReadableStream);
      let queued = 0;
      const output = lines()(stream, { highWaterMark: 1, size: () => (queued++, 1) });
      controller.enqueue(`${'line\n'.repeat(1000)}cut sho`);
      await settle();
      controller.error(failure);
      await settle();
      assert.ok(queued < 100, `${queued}`);
      const { chunks, ending } = await watch(output).done;
      assert.deepEqual([chunks, ending], [Array(1000).fill('line'), failure]);
    });

    it('stops an endless line, and refuses what is neither text nor bytes', async () => {
      const source = counting();
      const endless = pipe(
        source.stream,
        map(index => (index ? 'x' : 'a\n')),
        lines({ maxLength: 5 }),
      );
      await assert.rejects(toArray(endless), /^RangeError: Line 2 is longer than maxLength \(5\); raise/);
      assert.equal(source.cancelled[0].name, 'RangeError');
      await assert.rejects(toArray(lines()(streamOf([[1]]))), /TypeError.*lines\(\) must be a string, an ArrayBuffer/);
    });
  });

  describe('merge() and concat()', () => {
    it('merge() takes turns among ready sources of any kind, past a silent one', async () => {
      const eager = pushSource(millrace.ReadableStream);
      for (let count = 0; count < 100; count++) eager.controller.enqueue('a');
      const others = ['b', 'c'].map(letter => new ReadableStream({ pull: controller => controller.enqueue(letter) }));
      const reader = merge(new ReadableStream(), eager.stream, ...others).getReader();
      let order = '';
      while (order.length < 30) order += (await settle().then(() => reader.read())).value;
      for (const letter of 'abc') assert.ok(order.split(letter).length > 9, order);
    });

    it('merge() is fair to a consumer that never waits', async () => {
      const sources = ['a', 'b'].map(letter => new ReadableStream({ pull: controller => controller.enqueue(letter) }));
      assert.doesNotMatch((await toArray(take(40)(merge(...sources)))).join(''), /aaa|bbb/);
    });

    it('read no further than they are asked', async () => {
      for (const [join, pulled] of [
        [merge, [1, 1]],
        [concat, [1, 0]],
      ]) {
        const sources = [counting(), counting()];
        const reader = join(...sources.map(({ stream }) => stream)).getReader();
        await settle();
        assert.deepEqual(
          sources.map(source => source.pulled),
          [0, 0],
        );
        await reader.read();
        await settle();
        assert.deepEqual(
          sources.map(source => source.pulled),
          pulled,
        );
      }
    });

    it('merge() passes an error to the other sources while nothing reads', async () => {
      const [failing, other] = [pushSource(ReadableStream), pushSource(ReadableStream)];
      const { closed } = merge(other.stream, failing.stream).getReader();
      failing.controller.error(failure);
      await assert.rejects(closed, failure);
      assert.deepEqual([other.cancelled, other.stream.locked], [[failure], false]);
    });

    it("concat() keeps a later source's error for its turn", async () => {
      const failing = pushSource(ReadableStream);
      failing.controller.error(failure);
      const { chunks, ending } = await watch(concat(counting(3).stream, failing.stream)).done;
      assert.deepEqual([chunks, ending], [upTo(3), failure]);
    });

    for (const join of [merge, concat]) {
      it(`${join.name}() cancels every source though one refuses, and reports that`, async () => {
        const refusing = pushSource(ReadableStream, { cancel: () => Promise.reject(failure) });
        const other = counting();
        await assert.rejects(join(refusing.stream, other.stream).cancel('why'), failure);
        assert.deepEqual([other.cancelled, other.stream.locked, refusing.stream.locked], [['why'], false, false]);
      });

      it(`${join.name}() gives the first source's kind of stream, and takes pairs, or nothing`, async () => {
        const output = join(counting(1).stream, { readable: from([1]) });
        assert.ok(output instanceof ReadableStream);
        assert.deepEqual((await toArray(output)).sort(), [0, 1]);
        assert.deepEqual(await toArray(join()), []);
        await withGlobals({ ReadableStream: undefined }, () => assert.throws(join, /needs a source/));
      });

      it(`${join.name}() checks every source before it locks one`, () => {
        const [stream, locked] = [new ReadableStream(), new ReadableStream()];
        locked.getReader();
        assert.throws(() => join(stream, [1]), /Source 2 of \w+\(\) must be a ReadableStream/);
        assert.throws(() => join(stream, locked), /locked to a reader/);
        assert.throws(() => join(stream, stream), /one stream twice/);
        assert.equal(stream.locked, false);
      });
    }
  });

  it('read as far ahead in one pipe() as they do one by one', async () => {
    for (const highWaterMark of [0, 1, 4]) {
      const [piped, nested] = [counting(), counting()];
      const strategy = { highWaterMark };
      pipe(piped.stream, same, same, same, strategy);
      same(same(same(nested.stream, strategy), strategy), strategy);
      await settle();
      assert.deepEqual([piped.pulled, nested.pulled], [3 * highWaterMark, 3 * highWaterMark]);
    }
  });

  it('need no stack for a long chain, or for its cancel', async function () {
    this.timeout(60_000);
    const source = counting();
    assert.deepEqual(
      await toArray(pipe(source.stream, ...Array(5000).fill(same), take(2), { highWaterMark: 0 })),
      [0, 1],
    );
    await settle();
    assert.deepEqual(source.cancelled, [undefined]);
  });

  it('let a function cancel its own output', async () => {
    const source = counting();
    const reader = pipe(
      source.stream,
      map(() => void reader.cancel('why')),
      same,
    ).getReader();
    assert.deepEqual(await reader.read(), { done: true, value: undefined });
    await settle();
    assert.deepEqual([source.cancelled, source.stream.locked], [['why'], false]);
  });
});

describe('the operators', () => {
  it('refuse bad arguments', () => {
    const mistakes = {
      TypeError: [
        ...[() => map(String, 2), () => map(String, { ordered: 'no' }), () => filter(), () => take(), () => take('1')],
        ...[() => batch(), () => batch({}), () => batch(5), () => batch({ size: 1, scheduler: {} }), () => timeout()],
        ...[() => rateLimit(), () => rateLimit({ perSecond: 1, size: 1 }), () => lines(80)],
        ...[() => lines({ loneCR: 1 }), () => map(String, { drainOnError: 1 })],
      ],
      RangeError: [
        ...[0, 1.5, Infinity].flatMap(n => [() => map(String, { concurrency: n }), () => batch({ size: n })]),
        ...[-1, NaN].flatMap(n => [() => take(n), () => timeout(n), () => batch({ maxWait: n })]),
        ...[0, Infinity].flatMap(n => [() => rateLimit({ perSecond: n }), () => rateLimit({ perSecond: 1, burst: n })]),
        () => lines({ maxLength: 0 }),
      ],
    };
    for (const [name, calls] of Object.entries(mistakes))
      for (const call of calls) assert.throws(call, { name }, `${call}`);
  });

  it("use the host's timers by default", async () => {
    const { stream, controller } = pushSource(ReadableStream);
    for (const chunk of upTo(3)) controller.enqueue(chunk);
    const batches = pipe(stream, rateLimit({ perSecond: 500 }), batch({ maxWait: 1 }), take(1));
    assert.equal((await toArray(batches))[0][0], 0);
    await assert.rejects(toArray(timeout(1)(new ReadableStream())), { name: 'TimeoutError' });
  });

  it('show inspect() every step of a pipe(), what each holds, and where it is stalled', async () => {
    const source = countingSource(millrace.ReadableStream).stream;
    const scheduler = new VirtualScheduler();
    const steps = [filter(() => true), rateLimit({ perSecond: 1, burst: 2, scheduler }), batch({ size: 5 }), take(9)];
    const output = pipe(source, ...steps, timeout(9, scheduler), lines());
    watch(output);
    await settle();
    for (const stream of [source, output]) {
      const { chain, stall } = inspect(stream);
      assert.deepEqual(
        chain.map(link => link.heldChunks),
        [0, 0, 1, 2, 0, 0, 0],
      );
      assert.deepEqual(
        chain.map(link => link.queuedChunks),
        [0, 1, 0, 0, 0, 0, 0],
      );
      assert.deepEqual(stall, { position: 2, reason: 'it is waiting for its rate limit' });
    }
  });

  it('lead inspect() from any source of a join to its output, and back to one that is still open', async () => {
    for (const join of [merge, concat]) {
      const [ended, silent] = [from([1]), new millrace.ReadableStream()];
      const output = join(ended, silent);
      assert.equal(inspect(silent).chain[1].stream, output);
      watch(output);
      await settle();
      const { chain, stall } = inspect(output);
      assert.deepEqual([chain[0].stream === silent, stall.reason], [true, 'its source has enqueued nothing']);
    }
  });
});
