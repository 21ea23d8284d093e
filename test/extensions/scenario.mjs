// Runs operators between scripted sources and a scripted consumer in virtual time, and checks what is left behind.

import assert from 'node:assert/strict';
import { VirtualScheduler } from 'millrace/schedulers';
import { settle } from './helpers.mjs';

export const failure = new Error('failure');
export const REASON = 'enough';

/** Answers each read after its gap: with the next chunk, or at last with `ending`. */
function scriptedSource(ReadableStream, { chunks, gaps, ending }, after) {
  const source = { given: 0, cancels: [], hasEnded: false };
  const answer = controller => {
    if (source.cancels.length) return;
    if (source.given < chunks.length) return controller.enqueue(chunks[source.given++]);
    source.hasEnded = true;
    if (ending === 'closed') controller.close();
    else controller.error(ending);
  };
  source.stream = new ReadableStream(
    {
      pull: controller => after(gaps[source.given], () => answer(controller)),
      cancel: reason => void source.cancels.push(reason),
    },
    { highWaterMark: 0 },
  );
  return source;
}

/**
 * `build` gets the streams, and `work(cost, result, fails)` to answer with from a callback. The consumer pauses before
 * each read, and may cancel before read number `cancelAt`, or during it.
 */
export async function runScenario(ReadableStream, scripts, build, { pauses, cancelAt, isMidRead }) {
  const clock = new VirtualScheduler();
  const after = (gap, action) => (gap ? new Promise(resolve => clock.schedule(resolve, gap)).then(action) : action());
  const work = (cost, result, fails) => after(cost, () => (fails ? assert.fail(failure) : result));

  const timers = new Set();
  const scheduler = {
    now: () => clock.now(),
    schedule(callback, delay) {
      const withdraw = clock.schedule(() => (timers.delete(withdraw), callback()), delay);
      timers.add(withdraw);
      return () => (timers.delete(withdraw), withdraw());
    },
  };

  const sources = scripts.map(script => scriptedSource(ReadableStream, script, after));
  const outcome = { chunks: [], times: [], ending: undefined };
  const streams = sources.map(({ stream }) => stream);
  const reader = build(streams, { scheduler, work, received: outcome.chunks }).getReader();

  async function consume() {
    for (let index = 0; ; index++) {
      await after(pauses[index], () => {});
      if (index === cancelAt && !isMidRead) return reader.cancel(REASON).then(() => 'cancelled');
      const reading = reader.read();
      // A millisecond into a wait, or else a few microtasks into the chunk's way.
      if (index === cancelAt) {
        const turns = Promise.race([reading, after(index % 2, async () => await await null)]);
        await turns.finally(() => reader.cancel(REASON));
      }
      const { done, value } = await reading;
      if (done) return 'closed';
      outcome.chunks.push(value);
      outcome.times.push(clock.now());
    }
  }

  const rejections = [];
  const onRejection = error => rejections.push(error);
  process.on('unhandledRejection', onRejection);
  try {
    const onEnd = ending => (outcome.ending = ending);
    consume().then(onEnd, onEnd);
    // Stops at the end, so that a timer which was left behind cannot run out unseen.
    for (await settle(); !outcome.ending && (await clock.step()););
    assert.ok(outcome.ending, 'The output never ended');
    assert.equal(timers.size, 0, 'A timer was left behind');
    for (const { stream, cancels, hasEnded } of sources) {
      assert.equal(stream.locked, false, 'A source was left locked');
      assert.equal(cancels.length, hasEnded ? 0 : 1, 'A source neither ended nor was cancelled');
    }
    if (clock.pending) await clock.flush();
    await settle();
    assert.deepEqual(rejections, []);
  } finally {
    process.off('unhandledRejection', onRejection);
  }
  return { ...outcome, given: sources.map(({ given }) => given), cancels: sources.map(({ cancels }) => cancels) };
}
