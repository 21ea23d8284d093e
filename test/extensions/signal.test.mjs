import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { delay, lines, map, pipe, take, toArray, transform } from 'millrace/extensions';
import { VirtualScheduler } from 'millrace/schedulers';
import * as theirs from 'web-streams-extensions';
import { countingSource, describeEveryKind, pushSource, settle, upTo, watch } from './helpers.mjs';

const reason = new Error('stop');
const never = () => new Promise(() => {});
const same = map(chunk => chunk);
const listenersOf = signal => getEventListeners(signal, 'abort').length;

describeEveryKind('a signal', ({ ReadableStream }) => {
  const counting = (...rest) => countingSource(ReadableStream, ...rest);
  let aborter;
  let signal;
  beforeEach(() => void ({ signal } = aborter = new AbortController()));

  const pipelines = {
    'no step': () => [],
    'joined operators': () => [same, same],
    'a stuck pair': () => [new TransformStream({ transform: never })],
    'a pair between operators': () => [same, new TransformStream(), same],
    "another library's operator": () => [theirs.map(never)],
    'a stuck transformer': () => [transform({ transform: never, cancel: never })],
    'a stuck generator': () => [
      async function* () {
        yield never();
      },
    ],
  };
  for (const [title, steps] of Object.entries(pipelines)) {
    for (const isEarly of [false, true]) {
      it(`errors the output and cancels the source of a pipe() with ${title}${isEarly ? ', from the start' : ''}`, async () => {
        const source = counting();
        if (isEarly) aborter.abort(reason);
        const output = pipe(source.stream, ...steps(), { signal, highWaterMark: 4 });
        await settle();
        aborter.abort(reason);
        await assert.rejects(output.getReader().read(), reason);
        await settle();
        assert.deepEqual([source.cancelled, source.stream.locked, listenersOf(signal)], [[reason], false, 0]);
        if (isEarly) assert.equal(source.pulled, 0);
      });
    }
  }

  it('drops what is queued, even after the source has closed', async () => {
    const output = pipe(counting(3).stream, same, { signal, highWaterMark: 9 });
    await settle();
    aborter.abort(reason);
    const { chunks, ending } = await watch(output).done;
    assert.deepEqual([chunks, ending], [[], reason]);
  });

  it('stops in the middle of a chunk of many lines, when a function aborts it', async () => {
    const { stream, controller } = pushSource(ReadableStream);
    controller.enqueue('line\n'.repeat(1000));
    let calls = 0;
    const aborting = map(() => ++calls === 5 && aborter.abort(reason));
    await assert.rejects(toArray(pipe(stream, lines(), aborting, { signal })), reason);
    assert.equal(calls, 5);
  });

  it('aborts running calls, and withdraws timers', async () => {
    const signals = [];
    const clock = new VirtualScheduler();
    const waiting = map((chunk, _, call) => (signals.push(call.signal), chunk ? never() : chunk), { concurrency: 3 });
    const output = watch(pipe(counting().stream, waiting, delay(5, clock), { signal }));
    await settle();
    assert.deepEqual([signals.length, clock.pending], [4, 1]);
    aborter.abort(reason);
    await output.done;
    await settle();
    assert.deepEqual([signals.map(each => each.reason), clock.pending], [Array(4).fill(reason), 0]);
  });

  it('has no listener once the output has closed, errored or been cancelled', async () => {
    for (const strategy of [{}, { highWaterMark: 0 }, { highWaterMark: 9 }, { size: () => 0.3 }]) {
      const options = { ...strategy, signal };
      assert.deepEqual(await toArray(pipe(counting(3).stream, same, new TransformStream(), same, options)), upTo(3));
      assert.deepEqual(await toArray(pipe(counting().stream, new TransformStream(), take(2), options)), upTo(2));
      await assert.rejects(toArray(pipe(counting(3, reason).stream, same, options)), reason);
      await pipe(counting().stream, same, new TransformStream(), options).cancel();
      await settle();
      assert.equal(listenersOf(signal), 0);
    }
  });

  it('has one listener however many pipes share it, and stops them all', async () => {
    const outputs = upTo(20).map(() => watch(pipe(new ReadableStream(), { signal })).done);
    assert.equal(listenersOf(signal), 1);
    aborter.abort(reason);
    for (const { ending } of await Promise.all(outputs)) assert.equal(ending, reason);
  });

  it('gives an AbortError if it is too old to have a reason', async () => {
    const old = { aborted: true, addEventListener() {}, removeEventListener() {} };
    await assert.rejects(toArray(pipe(new ReadableStream(), { signal: old })), { name: 'AbortError' });
  });

  for (const isEarly of [false, true]) {
    it(`rejects toArray() without waiting for the cancel${isEarly ? ', from the start' : ''}`, async () => {
      const reasons = [];
      const stream = new ReadableStream({ cancel: given => (reasons.push(given), never()) });
      if (isEarly) aborter.abort(reason);
      const chunks = toArray(stream, { signal });
      aborter.abort(reason);
      await assert.rejects(chunks, reason);
      assert.deepEqual([reasons, stream.locked, listenersOf(signal)], [[reason], false, 0]);
    });
  }

  it('has no listener once toArray() has settled', async () => {
    assert.deepEqual(await toArray(counting(2).stream, { signal }), [0, 1]);
    await assert.rejects(toArray(counting(2, reason).stream, { signal }), reason);
    assert.equal(listenersOf(signal), 0);
    assert.deepEqual(await Promise.all([counting(1).stream, counting(2).stream].map(toArray)), [[0], [0, 1]]);
  });
});
