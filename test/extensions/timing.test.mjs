import assert from 'node:assert/strict';
import { debounceTime, delay, from, map, pipe, throttleTime, toArray } from 'millrace/extensions';
import { IdleScheduler, VirtualScheduler } from 'millrace/schedulers';
import { countingSource, describeEach, pushSource, settle, upTo, useFakeTimers, watch } from './helpers.mjs';

const failure = new Error('failure');

describeEach('the timing operators', ({ ReadableStream }) => {
  /** Pushes each time in `times` as a chunk at that time. Returns what came out, as 'chunk@time', and the ending. */
  async function timeline(createOperator, times, endsAt, end = controller => controller.close()) {
    const scheduler = new VirtualScheduler();
    const { stream, controller } = pushSource(ReadableStream);
    for (const time of times) scheduler.schedule(() => controller.enqueue(time), time);
    scheduler.schedule(() => end(controller), endsAt);
    const output = watch(createOperator(scheduler)(stream), chunk => `${chunk}@${scheduler.now()}`);
    const ended = output.done.then(() => `${output.ending.message ?? output.ending}@${scheduler.now()}`);
    await scheduler.advance(endsAt);
    if (output.ending) assert.equal(scheduler.pending, 0);
    await scheduler.flush();
    return [...output.chunks, await ended].join(' ');
  }
  const fail = controller => controller.error(failure);

  it('delay() shifts every chunk by the same time', async () => {
    assert.equal(await timeline(clock => delay(100, clock), [0, 10, 250], 260), '0@100 10@110 250@350 closed@350');
    assert.equal(await timeline(clock => delay(100, clock), [0], 10, fail), '0@100 failure@100');
  });

  it('delay() holds no more than maxPending chunks', async () => {
    const limited = scheduler => delay(100, { scheduler, maxPending: 2 });
    assert.equal(await timeline(limited, [0, 1, 2], 3), '0@100 1@101 2@200 closed@200');
    const source = countingSource(ReadableStream);
    delay(100, new VirtualScheduler())(source.stream);
    await settle();
    assert.equal(source.pulled, 256);
  });

  it('debounceTime() emits the last chunk of each burst', async () => {
    const debounce = clock => debounceTime(50, clock);
    assert.equal(await timeline(debounce, [0, 30, 60, 200], 300), '60@110 200@250 closed@300');
    assert.equal(await timeline(debounce, [0, 30], 40), '30@40 closed@40');
    assert.equal(await timeline(debounce, [0, 30], 40, fail), '30@40 failure@40');
    assert.equal(await timeline(debounce, [], 40), 'closed@40');
  });

  it('throttleTime() emits the leading chunk, the trailing one, or both', async () => {
    const times = [0, 10, 20, 60, 200, 210];
    const throttled = options => timeline(scheduler => throttleTime(50, { scheduler, ...options }), times, 220);
    assert.equal(await throttled({}), '0@0 60@60 200@200 closed@220');
    assert.equal(await throttled({ trailing: true }), '0@0 20@50 60@100 200@200 210@220 closed@220');
    assert.equal(await throttled({ leading: false, trailing: true }), '20@50 60@100 210@220 closed@220');
  });

  it('throttleTime() drops what falls in a window while nobody reads, and then stops reading', async () => {
    const scheduler = new VirtualScheduler();
    const { stream, controller } = pushSource(ReadableStream);
    const output = throttleTime(50, { scheduler, trailing: true })(stream);
    for (const time of upTo(100)) scheduler.schedule(() => controller.enqueue(time), time * 7);
    await scheduler.flush();
    assert.ok(controller.desiredSize < -80, `${controller.desiredSize}`);
    const reader = output.getReader();
    assert.deepEqual([(await reader.read()).value, (await reader.read()).value], [0, 7]);
  });

  it('throttleTime() goes by the clock when timers get no turn', async () => {
    let time = 0;
    const starved = { now: () => time, schedule() {} };
    const ticking = map(chunk => (time = chunk * 10));
    const { stream } = countingSource(ReadableStream, 10);
    const output = pipe(stream, ticking, throttleTime(35, starved), { highWaterMark: 0 });
    assert.deepEqual(await toArray(output), [0, 40, 80]);
  });

  it('fail, and unlock the source, when the clock throws', async () => {
    const broken = {
      now: () => 0,
      schedule() {
        throw failure;
      },
    };
    for (const create of [delay, debounceTime, throttleTime]) {
      const source = countingSource(ReadableStream);
      await assert.rejects(toArray(create(5, broken)(source.stream)), failure);
      assert.deepEqual([source.cancelled, source.stream.locked], [[failure], false]);
    }
  });
});

describe('the timing operators', () => {
  const clock = useFakeTimers();

  it("use the host's timers by default", async () => {
    const output = watch(pipe(from([1, 2, 3]), throttleTime(20), delay(100), debounceTime(5)));
    await clock().tickAsync(99);
    assert.deepEqual(output.chunks, []);
    await clock().tickAsync(1);
    assert.deepEqual([output.chunks, output.ending, clock().countTimers()], [[1], 'closed', 0]);
  });

  it('refuse bad arguments', () => {
    for (const create of [delay, debounceTime, throttleTime]) {
      for (const duration of [-1, NaN, 2 ** 31, Infinity]) assert.throws(() => create(duration), RangeError);
      assert.throws(() => create('5'), TypeError);
      assert.throws(() => create(5, new IdleScheduler()), /one with now\(\)/);
      assert.throws(() => create(5, { scheduler: {} }), /one with now\(\)/);
    }
    assert.throws(() => throttleTime(5, { leading: false }), /Nothing would be emitted/);
    assert.throws(() => delay(5, { maxPending: 1.5 }), RangeError);
  });
});
