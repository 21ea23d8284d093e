import assert from 'node:assert/strict';
import { from, map, pipe, schedule, toArray } from 'millrace/extensions';
import { IdleScheduler, VirtualScheduler } from 'millrace/schedulers';
import { countingSource, describeEach, pushSource, runModule, settle, upTo, watch } from './helpers.mjs';

const atOnce = { schedule: callback => callback() };
const failure = new Error('failure');

function manualScheduler() {
  const callbacks = [];
  return { callbacks, schedule: callback => void callbacks.push(callback) };
}

/** Gathers callbacks for a task, then runs those that `arrange` picks, in its order. */
function gathering(arrange) {
  const waiting = [];
  const run = () => arrange(waiting).forEach(callback => callback());
  return {
    schedule(callback) {
      waiting.push(callback);
      setImmediate(run);
    },
  };
}

const usersSchedulers = {
  'calls back at once': () => atOnce,
  delays: () => ({ schedule: callback => setTimeout(callback, 1) }),
  'batches five at a time': () => gathering(waiting => waiting.splice(0, 5)),
  'runs the newest first': () => gathering(waiting => waiting.splice(0).reverse()),
  'calls back twice at once': () => ({ schedule: callback => [callback(), callback()] }),
  'calls back again later': () => ({ schedule: callback => [setImmediate(callback), queueMicrotask(callback)] }),
  'is async': () => ({ schedule: async callback => callback(await 'ignored') }),
};

describeEach('schedule()', ({ ReadableStream }) => {
  for (const [habit, create] of Object.entries(usersSchedulers)) {
    it(`emits every chunk once, in order, with a scheduler that ${habit}`, async () => {
      for (const maxPending of [1, 5]) {
        for (const highWaterMark of [0, 1, 16, Infinity]) {
          const { stream } = countingSource(ReadableStream, 12);
          assert.deepEqual(await toArray(schedule(create(), { maxPending })(stream, { highWaterMark })), upTo(12));
          assert.equal(stream.locked, false);
        }
      }
    });
  }

  it('emits each chunk only when its own callback runs', async () => {
    const scheduler = manualScheduler();
    const output = watch(schedule(scheduler)(countingSource(ReadableStream, 2).stream));
    await settle();
    assert.deepEqual([output.chunks, scheduler.callbacks.length], [[], 1]);
    scheduler.callbacks[0]();
    await settle();
    scheduler.callbacks[0]();
    await settle();
    assert.deepEqual([output.chunks, output.ending], [[0], undefined]);
    scheduler.callbacks[1]();
    await output.done;
    assert.deepEqual([output.chunks, output.ending], [[0, 1], 'closed']);
  });

  it('fills a batch that waits for five callbacks, given maxPending', async () => {
    const { callbacks, schedule: add } = manualScheduler();
    const strict = {
      schedule: callback => add(callback) ?? (callbacks.length < 5 || callbacks.splice(0).map(f => f())),
    };
    const output = schedule(strict, { maxPending: 5 })(countingSource(ReadableStream, 10).stream);
    assert.deepEqual(await toArray(output), upTo(10));
  });

  it('does not recurse with a synchronous scheduler', async function () {
    this.timeout(60_000);
    assert.equal((await toArray(schedule(atOnce)(countingSource(ReadableStream, 30_000).stream))).length, 30_000);
  });

  it("returns a stream of its input's base class", () => {
    class Special extends ReadableStream {
      constructor() {
        super();
      }
      getReader() {
        return super.getReader();
      }
    }
    assert.equal(Object.getPrototypeOf(schedule(atOnce)(new Special())), ReadableStream.prototype);
  });

  it('reads ahead no further than the strategy asks', async () => {
    const cases = [
      [undefined, 1],
      [{ highWaterMark: 0 }, 0],
      [{ highWaterMark: 4 }, 4],
      [{ highWaterMark: 6, size: () => 2 }, 3],
    ];
    for (const [strategy, pulled] of cases) {
      const source = countingSource(ReadableStream);
      const reader = schedule(atOnce)(source.stream, strategy).getReader();
      await settle();
      assert.equal(source.pulled, pulled);
      await reader.read();
      await settle();
      assert.equal(source.pulled, pulled + 1);
    }
  });

  it('serves two streams with one operator', async () => {
    const operator = schedule(new IdleScheduler());
    const outputs = [3, 4].map(count => toArray(operator(countingSource(ReadableStream, count).stream)));
    assert.deepEqual(await Promise.all(outputs), [upTo(3), upTo(4)]);
  });

  const throwers = {
    throws: () => {
      throw failure;
    },
    rejects: () => Promise.reject(failure),
  };
  for (const [how, fail] of Object.entries(throwers)) {
    it(`cancels and unlocks the source, and errors after the chunks before, when the scheduler ${how}`, async () => {
      const source = countingSource(ReadableStream);
      let calls = 0;
      const scheduler = { schedule: callback => (++calls < 3 ? callback() : fail()) };
      const stream = schedule(scheduler)(source.stream, { highWaterMark: 8 });
      await settle();
      assert.deepEqual([source.cancelled, source.stream.locked], [[failure], false]);
      const { chunks, ending } = await watch(stream).done;
      assert.deepEqual([chunks, ending], [[0, 1], failure]);
    });
  }

  it("passes on the source's error after the chunks that were waiting", async () => {
    const scheduler = new VirtualScheduler();
    const source = countingSource(ReadableStream, 3, failure);
    const output = watch(schedule(scheduler, { maxPending: 5 })(source.stream));
    await scheduler.flush();
    assert.deepEqual([output.chunks, output.ending, source.stream.locked], [[0, 1, 2], failure, false]);
  });

  it('ends with its source even if nothing is being read', async () => {
    const [closing, failing] = [pushSource(ReadableStream), pushSource(ReadableStream)];
    const [closed, failed] = [closing, failing].map(
      ({ stream }) => schedule(atOnce)(stream, { highWaterMark: 0 }).getReader().closed,
    );
    closing.controller.close();
    failing.controller.error(failure);
    await assert.rejects(failed, failure);
    assert.equal(await closed, undefined);
  });

  it("reports a source's error under a size function", async () => {
    const { stream } = countingSource(ReadableStream, 5, failure);
    const { ending } = await watch(schedule(atOnce)(stream, { highWaterMark: 1, size: n => 0.1 * (n + 1) })).done;
    assert.equal(ending, failure);
  });

  it('cancels the source when size() throws', async () => {
    const source = countingSource(ReadableStream);
    const output = schedule(atOnce)(source.stream, { size: throwers.throws });
    await assert.rejects(output.getReader().closed, failure);
    assert.deepEqual([source.cancelled, source.stream.locked], [[failure], false]);
  });

  it('withdraws pending work on cancel, and cancels and unlocks the source', async () => {
    const scheduler = new VirtualScheduler();
    const source = countingSource(ReadableStream);
    const output = schedule(scheduler, { maxPending: 3 })(source.stream);
    await settle();
    assert.equal(scheduler.pending, 3);
    await output.cancel('why');
    assert.deepEqual([scheduler.pending, source.cancelled, source.stream.locked], [0, ['why'], false]);
  });

  it('ignores a callback after cancel, and a withdrawal that throws', async () => {
    const callbacks = [];
    const source = countingSource(ReadableStream);
    const output = schedule({ schedule: callback => callbacks.push(callback) && throwers.throws })(source.stream);
    await settle();
    await output.cancel('why');
    callbacks[0]();
    assert.deepEqual([await output.getReader().read(), source.cancelled], [{ done: true, value: undefined }, ['why']]);
  });

  it("gives the canceller the source's own failure to cancel", async () => {
    const { stream } = pushSource(ReadableStream, { cancel: throwers.rejects });
    await assert.rejects(schedule(atOnce)(stream).cancel(), failure);
  });

  it('throws for bad arguments, locking nothing', () => {
    const stream = new ReadableStream();
    const operator = schedule(atOnce);
    assert.throws(() => schedule(IdleScheduler), /scheduler must be an object with a schedule/);
    assert.throws(() => schedule(), TypeError);
    assert.throws(() => schedule(atOnce, 5), /options must be an object/);
    assert.throws(() => schedule(atOnce, { maxPending: 0 }), RangeError);
    assert.throws(() => operator([1]), /must be a ReadableStream/);
    assert.throws(() => operator({ getReader() {} }), /must be a ReadableStream/);
    assert.throws(() => operator(stream, { highWaterMark: NaN }), RangeError);
    assert.throws(() => operator(stream, { highWaterMark: '1' }), TypeError);
    assert.throws(() => operator(stream, { size: 1 }), /size must be a function/);
    assert.equal(stream.locked, false);
    stream.getReader();
    assert.throws(() => operator(stream), /locked to a reader/);
  });
});

describe('schedule()', () => {
  it('runs the introductory pipeline', async () => {
    const doubled = pipe(
      from([1, 2, 3]),
      map(x => x * 2),
      schedule(new IdleScheduler()),
    );
    assert.deepEqual(await toArray(doubled), [2, 4, 6]);
  });

  it('leaves nothing to keep the process alive after a cancel', async function () {
    this.timeout(60_000);
    const printed = await runModule(`
      import * as e from 'millrace/extensions';
      import * as s from 'millrace/schedulers';
      const active = () => process.getActiveResourcesInfo().filter(name => /Timeout|Immediate|Port/.test(name)).length;
      const schedulers = [s.IdleScheduler, s.FrameScheduler, s.TimeSliceScheduler, s.PriorityScheduler];
      const timing = [e.delay, e.debounceTime, e.throttleTime].map(create => create(1e9));
      const counts = [];
      for (const operator of [...schedulers.map(Scheduler => e.schedule(new Scheduler())), ...timing]) {
        const output = operator(new ReadableStream({ start: controller => controller.enqueue(1) }));
        for (let tick = 0; tick < 50; tick++) await null;
        const before = active();
        await output.cancel();
        counts.push(before + '>' + active());
      }
      console.log(counts.join());`);
    assert.equal(printed.trim(), Array(7).fill('1>0').join());
  });
});
