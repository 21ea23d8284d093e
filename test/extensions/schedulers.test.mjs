import assert from 'node:assert/strict';
import { from, map, pipe, schedule, toArray } from 'millrace/extensions';
import * as schedulers from 'millrace/schedulers';
import { runModule, settle, upTo, useFakeTimers, watch, withGlobals } from './helpers.mjs';

const { FrameScheduler, IdleScheduler, PriorityScheduler, TimeSliceScheduler, VirtualScheduler } = schedulers;

describe('every scheduler', () => {
  const clock = useFakeTimers();

  for (const [name, Scheduler] of Object.entries(schedulers).filter(([name]) => name.endsWith('Scheduler'))) {
    it(`${name} calls back later and in order, except for what was withdrawn`, async () => {
      const scheduler = new Scheduler();
      const calls = [];
      const withdrawals = upTo(4).map(index => scheduler.schedule((...args) => calls.push(index, ...args)));
      withdrawals[1]();
      withdrawals[1]();
      assert.deepEqual(calls, []);
      await (scheduler.flush?.() ?? clock().runAllAsync());
      withdrawals[0]();
      assert.deepEqual(calls, [0, 2, 3]);
    });

    it(`${name} leaves no timer once everything is withdrawn, and refuses what is not a function`, async () => {
      const scheduler = new Scheduler();
      const withdraw = scheduler.schedule(assert.fail);
      await settle();
      withdraw();
      scheduler.schedule(assert.fail)();
      assert.throws(() => scheduler.schedule('x'), /must be a function/);
      await settle();
      assert.equal(clock().countTimers(), 0);
    });
  }

  it('refuses bad options', () => {
    assert.throws(() => new IdleScheduler({ timeout: -1 }), RangeError);
    assert.throws(() => new TimeSliceScheduler({ budget: NaN }), RangeError);
    assert.throws(() => new TimeSliceScheduler('5'), TypeError);
    assert.throws(() => new PriorityScheduler().withPriority('high'), /one of 'user-blocking'/);
    assert.throws(() => new PriorityScheduler().schedule(() => {}, 1), /one of 'user-blocking'/);
    assert.throws(() => new VirtualScheduler().advance(-1), RangeError);
  });
});

describe('IdleScheduler and FrameScheduler', () => {
  const clock = useFakeTimers();

  it("use the host's callbacks where it has them", async () => {
    const calls = [];
    let requested;
    const request = name => (callback, options) => {
      calls.push([name, options]);
      requested = () => callback('argument');
      return name;
    };
    const cancel = handle => calls.push(`cancel ${handle}`);
    const host = {
      requestIdleCallback: request('idle'),
      requestAnimationFrame: request('frame'),
      cancelIdleCallback: cancel,
      cancelAnimationFrame: cancel,
    };
    await withGlobals(host, () => {
      for (const create of [() => new IdleScheduler({ timeout: 9 }), () => new FrameScheduler()]) {
        create().schedule((...args) => calls.push(args));
        requested();
        create().schedule(assert.fail)();
      }
    });
    const [idle, frame] = [
      ['idle', { timeout: 9 }],
      ['frame', undefined],
    ];
    assert.deepEqual(calls, [idle, [], idle, 'cancel idle', frame, [], frame, 'cancel frame']);
  });

  it('keeps frames 16 ms apart without one, whatever work is done in them', async () => {
    const scheduler = new FrameScheduler();
    const times = [];
    for (const work of [0, 10, 20, 0, 0]) {
      scheduler.schedule(() => times.push(clock().now));
      clock().next();
      clock().tick(work);
    }
    assert.deepEqual(times, [16, 32, 48, 80, 96]);
  });

  it('gives two streams a chunk each in every frame', async () => {
    const eachFrame = schedule(new FrameScheduler());
    const outputs = [0, 1].map(() => watch(eachFrame(from(upTo(3))), () => clock().now));
    await clock().runAllAsync();
    assert.deepEqual(
      outputs.map(output => output.chunks),
      [
        [16, 32, 48],
        [16, 32, 48],
      ],
    );
  });
});

describe('TimeSliceScheduler', () => {
  /** How many chunks, each taking 1 ms of a made-up clock, get through in each task. */
  function chunksPerTask(scheduler, arrange) {
    let time = 0;
    const tasks = [];
    const host = { performance: { now: () => time }, setImmediate: callback => tasks.push(callback) };
    return withGlobals(host, async () => {
      watch(
        pipe(
          from(upTo(40)),
          ...arrange(
            schedule(scheduler),
            map(() => time++),
          ),
        ),
      );
      const counts = [];
      for (await settle(); tasks.length;) {
        const before = time;
        tasks.shift()();
        await settle();
        counts.push(time - before);
      }
      assert.equal(time, 40);
      return counts.slice(0, -2);
    });
  }

  const placings = { before: (slice, work) => [slice, work], after: (slice, work) => [work, slice] };
  for (const [place, arrange] of Object.entries(placings)) {
    it(`yields after its budget when it comes ${place} the work`, async () => {
      for (const [budget, options] of [[5], [8, 8], [2, { budget: 2 }]]) {
        const counts = await chunksPerTask(new TimeSliceScheduler(options), arrange);
        assert.ok(counts.length && counts.every(count => count >= budget && count <= budget + 2), `${counts}`);
      }
    });
  }

  const hosts = {
    setImmediate: {},
    MessageChannel: { setImmediate: undefined },
    'timers and Date': { setImmediate: undefined, MessageChannel: undefined, performance: undefined },
  };
  for (const [means, host] of Object.entries(hosts)) {
    it(`yields real tasks through ${means}`, () =>
      withGlobals(host, async () => {
        const output = watch(pipe(from(upTo(5)), schedule(new TimeSliceScheduler(0))));
        for (let tick = 0; tick < 500; tick++) await null;
        assert.deepEqual(output.chunks, []);
        assert.deepEqual((await output.done).chunks, upTo(5));
      }));
  }

  it('lets a task that was queued behind its own go first, and can be withdrawn meanwhile', () => {
    const tasks = new Set();
    const host = {
      ...hosts['timers and Date'],
      setTimeout: task => (tasks.add(task), task),
      clearTimeout: task => tasks.delete(task),
    };
    return withGlobals(host, async () => {
      for (const withdraws of [false, true]) {
        const events = [];
        const withdraw = new TimeSliceScheduler().schedule(() => events.push('slice'));
        await settle();
        tasks.add(() => events.push('timer') && withdraws && withdraw());
        for (const task of tasks) if (tasks.delete(task)) task();
        assert.deepEqual(events, withdraws ? ['timer'] : ['timer', 'slice']);
      }
    });
  });

  it('carries on after a callback throws, and lets a host without setImmediate exit', async function () {
    this.timeout(60_000);
    const printed = await runModule(`
      import { PriorityScheduler, TimeSliceScheduler } from 'millrace/schedulers';
      delete globalThis.setImmediate;
      const events = [];
      process.on('uncaughtException', error => events.push(error.message)).on('exit', () => console.log(events.sort().join()));
      for (const scheduler of [new TimeSliceScheduler(), new PriorityScheduler()]) {
        scheduler.schedule(() => { throw new Error('thrown'); });
        scheduler.schedule(() => events.push('ran'));
      }
      new PriorityScheduler().schedule(() => events.push('withdrawn'))();`);
    assert.equal(printed.trim(), 'ran,ran,thrown,thrown');
  });
});

describe('PriorityScheduler', () => {
  it('runs the most urgent first, and takes user-visible as the default', async () => {
    const scheduler = new PriorityScheduler();
    const order = [];
    await new Promise(resolve => {
      scheduler.schedule(() => resolve(order.push('background')), 'background');
      scheduler.schedule(() => order.push('default'));
      scheduler.schedule(() => order.push('user-blocking'), 'user-blocking');
    });
    assert.deepEqual(order, ['user-blocking', 'default', 'background']);
  });

  it('favours the urgent stream without starving the others', async () => {
    const scheduler = new PriorityScheduler();
    let order = '';
    const run = (priority, letter) =>
      toArray(
        pipe(
          from(upTo(100)),
          schedule(scheduler.withPriority(priority)),
          map(() => (order += letter)),
        ),
      );
    await Promise.all([run('background', 'b'), run('user-visible', 'v'), run('user-blocking', 'U')]);
    assert.equal(order.slice(0, 22), 'UUUUvUUUUvUUUUvUbUUvUU');
    const contended = order.slice(0, order.lastIndexOf('U'));
    assert.doesNotMatch(contended, /[^b]{17}|[^v]{6}/);
    assert.equal(order.length, 300);
  });
});

describe('VirtualScheduler', () => {
  it('runs callbacks by time and then by arrival, and only when told to', async () => {
    const scheduler = new VirtualScheduler();
    const calls = [];
    const note = name => () => calls.push(`${name}@${scheduler.now()}`);
    scheduler.schedule(note('late'), 30);
    scheduler.schedule(() => scheduler.schedule(note('nested'), 5), 10);
    scheduler.schedule(note('first'), 10);
    scheduler.schedule(note('second'), 10);
    await scheduler.advance(20);
    assert.deepEqual([calls, scheduler.now(), scheduler.pending], [['first@10', 'second@10', 'nested@15'], 20, 1]);
    assert.deepEqual([await scheduler.step(), await scheduler.step(), scheduler.now()], [true, false, 30]);
  });

  it("rejects with a callback's error, and refuses overlapping runs", async () => {
    const scheduler = new VirtualScheduler();
    scheduler.schedule(() => assert.fail('inside'));
    const running = scheduler.flush();
    await assert.rejects(scheduler.step(), /already running/);
    await assert.rejects(running, /inside/);
    assert.equal(await scheduler.step(), false);
  });

  it('gives up on work that never ends, in a host without MessageChannel too', () =>
    withGlobals({ MessageChannel: undefined, setImmediate: callback => Promise.resolve().then(callback) }, () => {
      const scheduler = new VirtualScheduler();
      const again = () => scheduler.schedule(again);
      again();
      return assert.rejects(scheduler.flush(), /Still busy after 100000 callbacks/);
    })).timeout(60_000);
});
