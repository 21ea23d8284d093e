import assert from 'node:assert/strict';
import { PROCESS_TIMEOUT, inFreshProcess } from './support/fresh-process.mjs';

async function streamOnAStoppedClock({ entry, fakedFirst }) {
  const { default: FakeTimers } = await import('@sinonjs/fake-timers');
  const toFake = ['setTimeout', 'setInterval', 'setImmediate', 'nextTick', 'queueMicrotask', 'Date', 'performance'];
  if (!fakedFirst) await import(entry);
  const clock = FakeTimers.install({ toFake });
  const { ReadableStream, TransformStream, WritableStream } = await import(entry);

  const byteStream = new ReadableStream({ type: 'bytes', pull: c => (c.enqueue(Uint8Array.of(1)), c.close()) });
  const seen = [];
  for (const stream of [byteStream, ReadableStream.from([[2]])]) {
    const [iterated, piped] = stream.tee();
    for await (const [value] of iterated) seen.push(value);
    await piped.pipeThrough(new TransformStream()).pipeTo(new WritableStream({ write: ([value]) => seen.push(value) }));
  }
  const aborting = new ReadableStream().pipeTo(new WritableStream(), { signal: AbortSignal.abort('aborted') });
  seen.push(await aborting.catch(reason => reason));
  const timers = clock.countTimers();
  clock.uninstall();
  return { seen, timers };
}

describe('Fake timers', function () {
  this.timeout(PROCESS_TIMEOUT);

  for (const entry of ['millrace', 'millrace/es5']) {
    for (const fakedFirst of [true, false]) {
      it(`installed ${fakedFirst ? 'before' : 'after'} ${entry} loads do not stall a stream`, async () => {
        const outcome = await inFreshProcess(streamOnAStoppedClock, { argument: { entry, fakedFirst } });
        assert.deepEqual(outcome, { seen: [1, 1, 2, 2, 'aborted'], timers: 0 });
      });
    }
  }
});
