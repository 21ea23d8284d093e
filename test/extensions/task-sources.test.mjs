// Hosts that cannot run here, imitated from their own sources, and the browser's idle periods and priorities.

import assert from 'node:assert/strict';
import * as extensions from 'millrace/extensions';
import * as schedulers from 'millrace/schedulers';
import { settle, upTo, useFakeTimers, watch, withGlobals } from './helpers.mjs';
import { EXPECTED, readThrough, runChecks } from './hosts/checks.mjs';

const { from, map, pipe, schedule, toArray } = extensions;
const { IdleScheduler, PriorityScheduler, TimeSliceScheduler } = schedulers;

const refuse = () => assert.fail('Not supported here');
const reactNative = { navigator: { product: 'ReactNative' }, MessageChannel: undefined };

/** A browser's channel: a message is a task, and a port has no `unref`. */
class PageChannel {
  port1 = {};
  port2 = { postMessage: () => void settle().then(() => this.port1.onmessage?.()) };
}

/** Runs everything that is queued, and whatever that queues, before it returns to the event loop. */
function drainingQueue() {
  const queue = [];
  const drain = async () => {
    for (; queue.length; queue.shift()) {
      queue[0]();
      for (let tick = 0; tick < 100; tick++) await null;
    }
  };
  return run => void (queue.push(run) === 1 && settle().then(drain));
}

const HOSTS = {
  'React Native, whose setImmediate is a microtask': { ...reactNative, setImmediate: run => queueMicrotask(run) },
  "React Native's old architecture, which drains immediates in a loop": {
    ...reactNative,
    setImmediate: drainingQueue(),
  },
  'an unknown host whose setImmediate is a microtask': { setImmediate: run => queueMicrotask(run) },
  'a host whose setImmediate is a chain of promises': {
    setImmediate: run => Promise.resolve().then().then().then(run),
  },
  "core-js's setImmediate on process.nextTick": { setImmediate: run => process.nextTick(run) },
  'a host whose setImmediate calls at once': { setImmediate: run => run() },
  "a page, where core-js's setImmediate is never needed": { MessageChannel: PageChannel, setImmediate: refuse },
  'a sandbox whose task sources only throw': {
    MessageChannel: function () {
      refuse();
    },
    setImmediate: refuse,
  },
  'a deployed Cloudflare Worker, whose clock stands still': {
    navigator: { userAgent: 'Cloudflare-Workers' },
    performance: { now: () => 0 },
  },
  'an unknown host whose clock stands still': { performance: { now: () => 0 } },
};

describe('the schedulers let timers run, and keep priorities, in an imitation of', () => {
  for (const [title, globals] of Object.entries(HOSTS)) {
    it(title, () =>
      withGlobals({ ...globals, clearImmediate() {} }, async () => {
        assert.deepEqual(await runChecks(extensions, schedulers), EXPECTED);
      }),
    );
  }
});

describe('IdleScheduler', () => {
  /** A host whose clock, idle periods and tasks move only when the test says so. Each chunk takes 1 ms. */
  function inIdleHost(options, steps) {
    const host = { time: 0, requests: new Set(), tasks: [], deadline: 0 };
    host.runTasks = async () => {
      const slices = [];
      for (await settle(); host.tasks.length;) {
        const before = host.time;
        host.tasks.shift()();
        await settle();
        slices.push(host.time - before);
      }
      return slices;
    };
    host.beginPeriod = length => {
      const [request] = host.requests;
      host.requests.delete(request);
      host.deadline = host.time + length;
      host.tasks.push(() => request.run({ timeRemaining: () => Math.max(host.deadline - host.time, 0) }));
    };
    const globals = {
      performance: { now: () => host.time },
      setImmediate: run => host.tasks.push(run),
      requestIdleCallback: (run, { timeout }) => [...host.requests.add({ run, timeout })].at(-1),
      cancelIdleCallback: request => host.requests.delete(request),
    };
    return withGlobals(globals, async () => {
      const work = map(() => host.time++);
      const { reader } = watch(pipe(from(upTo(1000)), schedule(new IdleScheduler(options)), work));
      await settle();
      await steps(host);
      await reader.cancel();
      await host.runTasks();
      assert.equal(host.requests.size, 0);
    });
  }

  it('fills a period with short slices, and then waits for the next', () =>
    inIdleHost({}, async host => {
      assert.equal(host.time, 0);
      host.beginPeriod(40);
      const slices = await host.runTasks();
      assert.ok(Math.max(...slices) <= 6 && host.time >= 40 && host.time <= 41, `${slices}`);
      assert.equal(host.requests.size, 1);
    }));

  it('stops when the host ends a period early, or never ends it', () =>
    inIdleHost({}, async host => {
      host.beginPeriod(40);
      host.tasks.push(() => (host.deadline = 0));
      await host.runTasks();
      const early = host.time;
      host.beginPeriod(Infinity);
      await host.runTasks();
      assert.ok(early <= 6 && host.time - early <= 51, `${early}, ${host.time}`);
    }));

  it('moves one chunk for each timeout on a host that is never idle', () =>
    inIdleHost({ timeout: 30 }, async host => {
      for (const moved of [1, 2, 3]) {
        assert.ok([29, 30].includes([...host.requests][0].timeout));
        host.beginPeriod(0);
        await host.runTasks();
        assert.equal(host.time, moved);
      }
    }));

  describe('without requestIdleCallback', () => {
    const clock = useFakeTimers();

    it('moves many chunks for each timer', async () => {
      const reading = readThrough(extensions, new IdleScheduler(), 500);
      await settle();
      await clock().nextAsync();
      assert.equal(await reading, 500);
    });
  });
});

describe('PriorityScheduler, where the host has scheduler.postTask()', () => {
  function withPostTask(steps) {
    const posted = [];
    const postTask = (run, { priority, signal }) =>
      new Promise((resolve, reject) => {
        posted.push({ priority, signal, run: () => resolve(run()) });
        signal.addEventListener('abort', () => reject(signal.reason));
      });
    const takeWaiting = () => posted.splice(0).filter(({ signal }) => !signal.aborted);
    return withGlobals({ scheduler: { postTask } }, () => steps(takeWaiting));
  }

  it("posts each chunk at its stream's priority", () =>
    withPostTask(async takeWaiting => {
      for (const priority of ['user-blocking', 'user-visible', 'background']) {
        const output = toArray(pipe(from('abc'), schedule(new PriorityScheduler().withPriority(priority))));
        for (let count = 0; count < 3; count++) {
          const [task, ...others] = await settle().then(takeWaiting);
          assert.deepEqual([task.priority, others], [priority, []]);
          task.run();
        }
        assert.deepEqual(await output, ['a', 'b', 'c']);
      }
    }));

  it('lets ordinary tasks run when urgent ones have held them up for 50 ms, and then is urgent again', () => {
    let time = 0;
    const timesOfPosts = [];
    // Like a browser's, these tasks come before any other.
    const postTask = run => Promise.resolve(timesOfPosts.push(time)).then(run);
    return withGlobals({ scheduler: { postTask }, performance: { now: () => time } }, async () => {
      const ordinary = settle().then(() => time);
      const urgent = new PriorityScheduler().withPriority('user-blocking');
      for (; time < 80; time += 10) await new Promise(resolve => urgent.schedule(resolve));
      assert.deepEqual([await ordinary, timesOfPosts], [60, [0, 10, 20, 30, 40, 50, 70]]);
    });
  });

  it('never leaves an urgent callback behind a background task, and takes back what is withdrawn', () =>
    withPostTask(async takeWaiting => {
      const scheduler = new PriorityScheduler();
      const withdraw = scheduler.schedule(assert.fail, 'background');
      const ran = new Promise(resolve => scheduler.schedule(resolve, 'user-blocking'));
      const [urgent, ...others] = takeWaiting();
      assert.deepEqual([urgent.priority, others], ['user-blocking', []]);
      urgent.run();
      await ran;
      const [background] = takeWaiting();
      withdraw();
      assert.deepEqual([background.priority, background.signal.aborted], ['background', true]);
    }));
});

describe('TimeSliceScheduler in a deployed Cloudflare Worker', () => {
  const clock = useFakeTimers();

  it('counts chunks, since work never moves the clock, and leaves no timer after a cancel', () =>
    withGlobals({ navigator: { userAgent: 'Cloudflare-Workers' } }, async () => {
      const { chunks, reader } = watch(pipe(from(upTo(100)), schedule(new TimeSliceScheduler())));
      await settle();
      clock().next();
      await settle();
      assert.equal(chunks.length, 32);
      await reader.cancel();
      assert.equal(clock().countTimers(), 0);
    }));
});
