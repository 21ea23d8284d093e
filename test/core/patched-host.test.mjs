import assert from 'node:assert/strict';
import { PROCESS_TIMEOUT, inFreshProcess } from './support/fresh-process.mjs';

/** Replaces the targets' members with traps, works every kind of stream, and lists the traps that went off. */
async function workWithTraps({ entry, targets }) {
  const millrace = await import(entry);
  const { ReadableStream, WritableStream, TransformStream } = millrace;
  const { apply, defineProperty, getOwnPropertyDescriptor, ownKeys } = Reflect;
  const unpatched = (Interface, name) => {
    const { get, value } = getOwnPropertyDescriptor(Interface.prototype, name);
    return (receiver, ...args) => apply(get ?? value, receiver, args);
  };
  const [tee, pipeTo, pipeThrough, values, cancel] = ['tee', 'pipeTo', 'pipeThrough', 'values', 'cancel'].map(name =>
    unpatched(ReadableStream, name),
  );
  const enqueue = unpatched(millrace.ReadableStreamDefaultController, 'enqueue');
  const enqueueBytes = unpatched(millrace.ReadableByteStreamController, 'enqueue');
  const closeBytes = unpatched(millrace.ReadableByteStreamController, 'close');
  const pair = stream => ({ readable: stream.readable, writable: stream.writable });
  const identity = pair(new TransformStream());
  const aborted = AbortSignal.abort('stop');

  const sprung = [];
  const restorers = [];
  const trap = (holder, key) => {
    const original = getOwnPropertyDescriptor(holder, key);
    const get = () => (sprung.push(String(key)), original.value);
    defineProperty(holder, key, { get, configurable: true });
    restorers.push(() => defineProperty(holder, key, original));
  };
  if (targets === 'promises') {
    for (const key of ['then', 'catch', 'finally']) trap(Promise.prototype, key);
    for (const key of ['resolve', 'reject', 'all', 'race']) trap(Promise, key);
    for (const key of ['Promise', 'queueMicrotask']) trap(globalThis, key);
  } else {
    for (const { prototype } of Object.values(millrace)) for (const key of ownKeys(prototype)) trap(prototype, key);
  }

  const results = [];
  const into = list => new WritableStream({ write: chunk => void list.push(chunk) });
  const [left, right] = tee(pipeThrough(ReadableStream.from([1, 2]), identity));
  await pipeTo(left, into(results));
  await pipeTo(right, into(results));

  const byteBranches = tee(
    new ReadableStream({ type: 'bytes', pull: c => (enqueueBytes(c, Uint8Array.of(3)), closeBytes(c)) }),
  );
  for (const branch of byteBranches)
    await pipeTo(branch, new WritableStream({ write: chunk => results.push(chunk[0]) }));

  const endless = () => new ReadableStream({ pull: c => enqueue(c, 4), cancel: reason => results.push(reason) });
  const iterator = values(endless());
  const [first, second, last] = [iterator.next(), iterator.next(), iterator.return('left')];
  const iterated = [(await first).value, (await second).value];
  await last;
  results.push(iterated);

  const branches = tee(endless());
  const cancelling = cancel(branches[0], 'a');
  await cancel(branches[1], 'b');
  await cancelling;

  try {
    await pipeTo(endless(), into(results), { signal: aborted });
  } catch (reason) {
    results.push(`rejected with ${reason}`);
  }
  for (const restore of restorers) restore();
  return { results, sprung };
}

describe('A host that is patched after load', function () {
  this.timeout(PROCESS_TIMEOUT);
  const results = [1, 2, 1, 2, 3, 3, 'left', [4, 4], ['a', 'b'], 'stop', 'rejected with stop'];

  for (const entry of ['millrace', 'millrace/es5']) {
    for (const [targets, title] of [
      ['promises', 'Promise, its methods or queueMicrotask'],
      ['prototypes', 'its own prototypes'],
    ]) {
      it(`${entry} does not go through ${title}`, async () => {
        assert.deepEqual(await inFreshProcess(workWithTraps, { argument: { entry, targets } }), {
          results,
          sprung: [],
        });
      });
    }
  }

  it('Object.prototype.then cannot see or swap the chunks of a pipe or a tee', async () => {
    const outcome = await inFreshProcess(async () => {
      const { ReadableStream, TransformStream, WritableStream } = await import('millrace');
      const written = [];
      let intercepted = 0;
      Object.prototype.then = resolve => (intercepted++, resolve('forged'));
      const [kept] = ReadableStream.from(['a', 'b']).pipeThrough(new TransformStream()).tee();
      await kept.pipeTo(new WritableStream({ write: chunk => void written.push(chunk) }));
      delete Object.prototype.then;
      return { written, intercepted };
    });
    assert.deepEqual(outcome, { written: ['a', 'b'], intercepted: 0 });
  });
});
