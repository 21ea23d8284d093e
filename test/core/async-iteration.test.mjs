import assert from 'node:assert/strict';
import { ReadableStream } from 'millrace';
import { PROCESS_TIMEOUT, inFreshProcess } from './support/fresh-process.mjs';
import { END, assertPending, boom, chunkOf, deferred, fail, idle } from './support/streams.mjs';
import { readAll, rejectsWith, source, streamOf } from './support/streams.mjs';

const { getPrototypeOf } = Object;

describe('Async iteration', () => {
  it('inherits from the real %AsyncIteratorPrototype%', () => {
    const intrinsic = getPrototypeOf(getPrototypeOf(async function* () {}.prototype));
    const iterator = new ReadableStream().values();
    assert.equal(getPrototypeOf(getPrototypeOf(iterator)), intrinsic);
    assert.equal(iterator[Symbol.asyncIterator], intrinsic[Symbol.asyncIterator]);
    assert.equal('throw' in iterator, false);
  });

  it('is iterable itself in the ES5 build, which cannot reach that prototype', async function () {
    this.timeout(PROCESS_TIMEOUT);
    const chunks = await inFreshProcess(async () => {
      const { ReadableStream } = await import('millrace/es5');
      const chunks = [];
      for await (const chunk of ReadableStream.from([1, 2]).values()) chunks.push(chunk);
      return chunks;
    });
    assert.deepEqual(chunks, [1, 2]);
  });

  it('holds the lock until the stream closes, and yields falsy chunks', async () => {
    const stream = streamOf(undefined, null, 0);
    const seen = [];
    for await (const chunk of stream) seen.push(chunk, stream.locked);
    assert.deepEqual([...seen, stream.locked], [undefined, true, null, true, 0, true, false]);
  });

  it('reads nothing before next() is called', async () => {
    const probe = source({}, { highWaterMark: 0 });
    const iterator = probe.stream.values();
    await idle();
    assert.equal(probe.pulls, 0);
    iterator.next();
    assert.equal(probe.pulls, 1);
  });

  it('awaits a chunk that is a promise, as Web IDL does', async () => {
    assert.deepEqual(await streamOf(Promise.resolve('inner')).values().next(), chunkOf('inner'));
  });

  it('cancels and unlocks when the loop is left early, unless preventCancel is set', async () => {
    for (const preventCancel of [false, true]) {
      const stream = streamOf(1, 2, 3);
      for await (const chunk of stream.values({ preventCancel })) if (chunk === 1) break;
      assert.deepEqual(await readAll(stream), preventCancel ? [2, 3] : []);
    }
  });

  it('reports an error once, unlocks, and is then finished', async () => {
    const { stream } = source({ pull: fail });
    const iterator = stream.values();
    const [failing, next, returning] = [iterator.next(), iterator.next(), iterator.return('value')];
    await rejectsWith(failing, boom);
    assert.deepEqual([await next, await returning, stream.locked], [END, { value: 'value', done: true }, false]);
  });

  it('answers overlapping calls in order, and return() only after them', async () => {
    const { stream, controller, cancels } = source();
    const iterator = stream.values();
    const calls = [iterator.next(), iterator.next(), iterator.return('why'), iterator.next(), iterator.return('again')];
    controller.enqueue('a');
    await assertPending(calls[2]);
    assert.deepEqual(cancels, []);
    controller.enqueue('b');
    const returned = value => ({ value, done: true });
    assert.deepEqual(await Promise.all(calls), [chunkOf('a'), chunkOf('b'), returned('why'), END, returned('again')]);
    assert.deepEqual(cancels, ['why']);
  });

  it('settles every call when new ones are made while earlier ones are queued', async () => {
    for (const last of ['next', 'return']) {
      const iterator = streamOf('a').values();
      const first = iterator.next();
      const late = first.then(() => iterator[last]());
      const queued = [iterator.next(), iterator.next()];
      assert.deepEqual(await Promise.all([first, late, ...queued]), [chunkOf('a'), END, END, END]);
    }
  });

  it('unlocks at once on return(), which then waits for the source and reports its failure', async () => {
    const cancelled = deferred();
    const { stream } = source({ cancel: () => cancelled.promise });
    const returning = stream.values().return();
    assert.equal(stream.locked, false);
    await assertPending(returning);
    cancelled.reject(boom);
    await rejectsWith(returning, boom);
  });
});
