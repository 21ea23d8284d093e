// Run in a process of its own by context.test.mjs. Prints, for each case, the async contexts that were wrongly seen.

import { AsyncLocalStorage } from 'node:async_hooks';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';

const [kind, withoutScopes] = process.argv.slice(2);
if (withoutScopes) process.getBuiltinModule = undefined;
if (kind === 'replaced') await import('millrace/polyfill/replace');
const { ReadableStream, WritableStream } = kind === 'millrace' ? await import('millrace') : globalThis;
const e = await import('millrace/extensions');
const s = await import('millrace/schedulers');

const storage = new AsyncLocalStorage();
const report = {};

async function check(title, steps) {
  const outcome = (report[title] = { looks: 0, wrong: [] });
  const expect = (name, where) => {
    outcome.looks++;
    if (storage.getStore() !== name) outcome.wrong.push(`${where} of ${name} ran in ${storage.getStore()}`);
  };
  const source = (name, count = 6) =>
    new ReadableStream(
      {
        pull(controller) {
          expect(name, 'pull()');
          if (count--) controller.enqueue('x\n');
          else controller.close();
        },
        cancel: () => expect(name, 'cancel()'),
      },
      { highWaterMark: 0 },
    );
  const noting = name => e.map(chunk => (expect(name, 'map()'), chunk));
  const sink = name =>
    new WritableStream({ write: () => expect(name, 'write()'), close: () => expect(name, 'close()') });
  await steps({ expect, source, noting, sink });
}

const inEach = serve => Promise.all(['a', 'b', 'c'].map(name => storage.run(name, serve, name)));

/** Runs everyone's callbacks from one timer, which belongs to whoever asked first. */
function gathering() {
  const callbacks = [];
  const run = () => callbacks.splice(0).forEach(callback => callback());
  return { now: Date.now, schedule: callback => void (callbacks.push(callback) > 1 || setTimeout(run, 1)) };
}

const virtual = new s.VirtualScheduler();
const builtIn = {
  TimeSliceScheduler: new s.TimeSliceScheduler(),
  IdleScheduler: new s.IdleScheduler(),
  FrameScheduler: new s.FrameScheduler(),
  PriorityScheduler: new s.PriorityScheduler(),
  VirtualScheduler: virtual,
};
const custom = {
  'a gathering scheduler': gathering(),
  'a scheduler that calls at once from elsewhere': { schedule: callback => storage.run('other', callback) },
};

for (const [title, scheduler] of Object.entries({ ...builtIn, ...custom })) {
  await check(title, async ({ expect, source, noting, sink }) => {
    const served = inEach(async name => {
      await e.pipe(source(name), e.schedule(scheduler), noting(name)).pipeTo(sink(name));
      if (title in builtIn) await new Promise(resolve => scheduler.schedule(() => resolve(expect(name, 'a callback'))));
    });
    if (scheduler === virtual) await virtual.flush();
    await served;
  });
}

const scheduler = gathering();
const operators = {
  map: e.map(chunk => sleep(1, chunk), { concurrency: 2 }),
  filter: e.filter(async () => true),
  take: e.take(3),
  transform: e.transform({ transform: (chunk, controller) => storage.run('other', () => controller.enqueue(chunk)) }),
  generator: async function* (chunks) {
    for (let result; !(result = await storage.run('other', () => chunks.next())).done;) yield result.value;
  },
  signal: stream => e.pipe(stream, { signal: new AbortController().signal }),
  lines: e.lines(),
  batch: e.batch({ size: 2, maxWait: 1, scheduler }),
  rateLimit: e.rateLimit({ perSecond: 1000, scheduler }),
  timeout: e.timeout(1e6),
  delay: e.delay(1, scheduler),
  debounceTime: e.debounceTime(1, scheduler),
  throttleTime: e.throttleTime(1, scheduler),
  merge: stream => e.merge(stream, e.from([1])),
  concat: stream => e.concat(e.from([1]), stream),
};

for (const [title, operator] of Object.entries(operators)) {
  await check(`${title}, read and cancelled from elsewhere`, ({ source, noting }) =>
    inEach(async name => {
      const reader = e.pipe(source(name), noting(name), operator, noting(name), { highWaterMark: 0 }).getReader();
      await storage.run('reader', async () => {
        for (let count = 0; count < 2; count++) await reader.read();
        await reader.cancel();
      });
    }),
  );
}

await check('a source that is fed from elsewhere, and a signal', async ({ expect }) => {
  let controller;
  const stream = new ReadableStream({ start: given => void (controller = given) });
  const select = (_chunk, _index, { signal }) => {
    expect('a', 'map()');
    signal.addEventListener('abort', () => expect('a', 'an abort listener'));
  };
  const reader = storage.run('a', e.map(select), stream).getReader();
  await sleep(1);
  storage.run('feeder', () => controller.enqueue(1));
  await reader.read();
  await storage.run('reader', () => reader.cancel());
});

await check('an iterable, a transformer and a generator, aborted from elsewhere', ({ expect }) =>
  inEach(async name => {
    function* source() {
      try {
        for (;;) yield expect(name, 'next()');
      } finally {
        expect(name, 'return()');
      }
    }
    async function* generator(chunks) {
      try {
        for await (const chunk of chunks) yield (expect(name, 'a generator'), chunk);
      } finally {
        expect(name, "a generator's finally");
      }
    }
    const transformer = {
      transform: (chunk, controller) => controller.enqueue(expect(name, 'transform()')),
      cancel: () => expect(name, 'cancel()'),
    };
    const aborter = new AbortController();
    const reader = e.pipe(source(), e.transform(transformer), generator, { signal: aborter.signal }).getReader();
    await storage.run('reader', () => reader.read().then(() => reader.read()));
    storage.run('aborter', () => aborter.abort());
    await sleep(1);
  }),
);

await check('broadcast, piped', async ({ source, sink }) => {
  const branches = storage.run('hub', () => e.broadcast(source('hub'), { branches: 3, highWaterMark: 2 }));
  // Node's own pipe makes its first write in the context of any stream's maker, if that stream has yet to start.
  await sleep(1);
  await inEach(name => branches.pop().pipeTo(sink(name)));
});

await check('broadcast, cancelled', async ({ source, noting }) => {
  const branches = storage.run('hub', () => e.broadcast(source('hub', 99), { branches: 3, highWaterMark: 2 }));
  await inEach(name => e.toArray(e.pipe(branches.pop(), noting(name), e.take(4))));
  await sleep(1);
});

await check('BufferedWriter', async ({ expect, sink }) => {
  const aborting = new WritableStream({ abort: () => expect('log', 'abort()') });
  const [writer, aborted] = storage.run('log', () => [sink('log'), aborting].map(to => new e.BufferedWriter(to)));
  for (const name of ['a', 'b'])
    await sleep(1).then(() => storage.run(name, () => (writer.write(name), writer.flush())));
  await storage.run('c', () => Promise.all([writer.close(), aborted.abort()]));
});

console.log(JSON.stringify(report));
