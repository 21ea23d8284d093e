import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { ReadableStream, TransformStream, WritableStream } from 'millrace';
import { boom, idle, source } from './support/streams.mjs';

const REQUESTS = ['first', 'second', 'third'];

describe('AsyncLocalStorage', () => {
  const storage = new AsyncLocalStorage();
  after(() => storage.disable());

  /** A source, two transforms and a sink. The callbacks after the source note the context they run in. */
  function pipeline({ highWaterMark, pause }) {
    const seen = new Set();
    const note = callback => (seen.add(`${callback} in ${storage.getStore()}`), pause?.());
    const stage = () =>
      new TransformStream(
        {
          transform: (chunk, controller) => (controller.enqueue(chunk), note('transform')),
          flush: () => note('flush'),
          cancel: () => note('cancel'),
        },
        { highWaterMark },
      );
    const { stream, controller } = source();
    const stages = [stage(), stage()];
    const sink = new WritableStream(
      { write: () => note('write'), close: () => note('close'), abort: () => note('abort') },
      { highWaterMark },
    );
    const start = options => stream.pipeThrough(stages[0], options).pipeThrough(stages[1]).pipeTo(sink);
    return { seen, controller, start };
  }

  const expectSeen = ({ seen }, request, callbacks) =>
    assert.deepEqual([...seen].sort(), callbacks.map(callback => `${callback} in ${request}`).sort());

  const makers = {
    'made in the context of their pipe': (request, make) => storage.run(request, make),
    'made in another context just before': (_, make) => storage.run('maker', make),
    'made in another context long before': async (_, make) =>
      (await Promise.all([storage.run('maker', make), idle()]))[0],
  };
  const settings = {
    'synchronous callbacks': { highWaterMark: 1 },
    'slow callbacks': { highWaterMark: 1, pause: idle },
    'slow callbacks and long queues': { highWaterMark: 8, pause: idle },
  };

  for (const [made, maker] of Object.entries(makers)) {
    for (const [callbacks, setting] of Object.entries(settings)) {
      it(`concurrent pipes keep their own context: streams ${made}, ${callbacks}, fed from elsewhere`, async () => {
        const lines = [];
        const pipes = [];
        for (const request of REQUESTS) {
          let line = maker(request, () => pipeline(setting));
          if (line instanceof Promise) line = await line;
          storage.run('feeder', () => line.controller.enqueue('early'));
          lines.push(line);
          pipes.push(storage.run(request, line.start));
        }
        await storage.run('feeder', async () => {
          for (let round = 0; round < 6; round++) {
            for (const { controller } of lines) controller.enqueue(round);
            if (round % 2) await idle();
          }
          for (const { controller } of lines) controller.close();
        });
        await Promise.all(pipes);
        REQUESTS.forEach((request, index) =>
          expectSeen(lines[index], request, ['transform', 'flush', 'write', 'close']),
        );
      });
    }
  }

  const interruptions = {
    'an error': ({ controller }) => controller.error(boom),
    'a shared signal': (_, aborter) => aborter.abort(boom),
  };
  for (const [cause, interrupt] of Object.entries(interruptions)) {
    it(`pipes shut down in their own context after ${cause} from another`, async () => {
      const aborter = new AbortController();
      const lines = REQUESTS.map(() => storage.run('maker', pipeline, { highWaterMark: 1 }));
      const pipes = lines.map(({ start }, index) => storage.run(REQUESTS[index], start, { signal: aborter.signal }));
      await idle();
      storage.run('interrupter', () => lines.forEach(line => interrupt(line, aborter)));
      await Promise.allSettled(pipes);
      REQUESTS.forEach((request, index) => expectSeen(lines[index], request, ['cancel', 'abort']));
    });
  }

  it("a source that pulls on demand does so, and is cancelled, in its pipe's context", async () => {
    const run = async request => {
      const seen = new Set();
      const note = () => void seen.add(storage.getStore());
      const methods = { pull: controller => (note(), controller.enqueue(1)), cancel: note };
      const stream = storage.run('maker', () => new ReadableStream(methods, { highWaterMark: 0 }));
      await idle();
      let count = 0;
      const sink = new WritableStream({ write: () => (++count < 5 ? idle() : Promise.reject(boom)) });
      await assert.rejects(storage.run(request, () => stream.pipeTo(sink)));
      return [...seen];
    };
    assert.deepEqual(await Promise.all(REQUESTS.map(run)), [['first'], ['second'], ['third']]);
  });

  it("the sinks behind a tee's branches each keep their own context", async () => {
    const { stream, controller } = source();
    const seen = [];
    const pipes = stream.tee().map((branch, index) => {
      const write = () => void seen.push(`${index} in ${storage.getStore()}`);
      return storage.run(REQUESTS[index], () => branch.pipeTo(new WritableStream({ write })));
    });
    await idle();
    storage.run('feeder', () => (controller.enqueue('a'), controller.close()));
    await Promise.all(pipes);
    assert.deepEqual(seen.sort(), ['0 in first', '1 in second']);
  });
});
