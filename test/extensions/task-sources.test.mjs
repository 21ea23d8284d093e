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

class StubChannel {
  port1 = {};
  port2 = { postMessage() {} };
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
  'a test set-up whose MessageChannel delivers nothing': { MessageChannel: StubChannel },
  "a bundler's stand-ins for process and performance": {
    process: { versions: { node: '20.0.0' } },
    performance: {},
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

describe("beside other people's shims", () => {
  it('VirtualScheduler runs though MessageChannel is a stub, or only throws', async () => {
    for (const MessageChannel of [StubChannel, refuse, undefined]) {
      const clock = new schedulers.VirtualScheduler();
      const output = watch(pipe([1, 2], extensions.delay(5, clock)));
      await withGlobals({ MessageChannel }, () => clock.flush());
      assert.deepEqual(output.chunks, [1, 2]);
    }
  });

  it('a callback is withdrawn though the host has no function to cancel a request', () => {
    const requests = [];
    const request = callback => requests.push(callback);
    return withGlobals({ requestIdleCallback: request, requestAnimationFrame: request }, () => {
      for (const scheduler of [new IdleScheduler(), new schedulers.FrameScheduler()]) scheduler.schedule(assert.fail)();
      assert.equal(requests.length, 2);
      for (const callback of requests) callback();
    });
  });

  it('BufferedWriter encodes text though TextEncoder is missing, or has no encodeInto()', async () => {
    class Shim {
      encode = text => Buffer.from(text);
    }
    for (const TextEncoder of [undefined, Shim]) {
      const blocks = [];
      const create = () => new extensions.BufferedWriter(block => blocks.push(block), { blockSize: 4 });
      const writer = await withGlobals({ TextEncoder }, create);
      for (const text of ['aé\ud83d', '\ude00\ud800']) writer.write(text);
      await writer.close();
      assert.equal(`${Buffer.concat(blocks)}`, 'aé😀\ufffd');
    }
  });

  it('timeout() gives a TimeoutError though DOMException cannot be constructed', async () => {
    const failing = () => toArray(extensions.timeout(0)(new ReadableStream()));
    await assert.rejects(withGlobals({ DOMException: refuse }, failing), { name: 'TimeoutError' });
  });
});

describe('TimeSliceScheduler, with light chunks', () => {
  /** Each chunk moves the clock on by its cost. Returns how long each slice was, and how often the clock was read. */
  function slice(costs, scheduler = new TimeSliceScheduler()) {
    let [time, readings] = [0, 0];
    const tasks = [];
    const host = { performance: { now: () => (readings++, time) }, setImmediate: run => tasks.push(run) };
    return withGlobals(host, async () => {
      const work = extensions.filter(cost => void (time += cost));
      const output = watch(pipe(costs, schedule(scheduler), work));
      const lengths = [];
      for (await settle(); !output.ending;) {
        const start = time;
        tasks.shift()();
        await settle();
        lengths.push(time - start);
      }
      return { longest: Math.max(...lengths), readings };
    });
  }
  const light = count => Array(count).fill(1 / 4096);

  it('reads the clock for few of them, and keeps its budget', async () => {
    const { longest, readings } = await slice(light(50_000));
    assert.ok(longest >= 5 && longest < 5.01 && readings < 5000, `${longest}, ${readings}`);
  });

  it('overruns by 16 heavy chunks at most, and by one if few light ones came first', async () => {
    assert.ok((await slice([...light(4096), ...Array(50).fill(10)])).longest <= 161);
    assert.ok((await slice([...light(50), ...Array(50).fill(10)])).longest < 11);
  });

  it("still gives every chunk to a subclass's schedule()", async () => {
    let calls = 0;
    class Counting extends TimeSliceScheduler {
      schedule = callback => (calls++, super.schedule(callback));
    }
    await slice(light(100), new Counting());
    assert.equal(calls, 100);
  });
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
