import assert from 'node:assert/strict';
import { ReadableStream } from 'millrace';
import { END, assertPending, boom, chunkOf, deferred, fail, idle, other } from './support/streams.mjs';
import { readAll, rejectsWith, source, streamOf } from './support/streams.mjs';

const { from } = ReadableStream;

describe('ReadableStream.from()', () => {
  it('takes any iterable object', async () => {
    async function* generator() {
      yield* 'ab';
    }
    const iterables = [
      ['a', 'b'],
      new Set('ab'),
      new String('ab'),
      'ab'[Symbol.iterator](),
      generator(),
      streamOf('a', 'b'),
    ];
    for (const iterable of iterables) assert.deepEqual(await readAll(from(iterable)), ['a', 'b']);
  });

  it('refuses strings, other primitives and objects that cannot be iterated', () => {
    const broken = [{ [Symbol.iterator]: 1 }, { [Symbol.asyncIterator]: () => 1 }, { [Symbol.iterator]: () => null }];
    for (const value of ['ab', '', 1, null, undefined, {}, { length: 0 }, Promise.resolve([]), ...broken]) {
      assert.throws(() => from(value), TypeError);
    }
    assert.throws(() => from({ [Symbol.iterator]: fail }), boom);
  });

  it('prefers an async iterator to a sync one, and either to getReader()', async () => {
    const sync = { [Symbol.asyncIterator]: null, [Symbol.iterator]: () => ['sync'].values(), getReader: fail };
    const both = { ...sync, [Symbol.asyncIterator]: () => streamOf('async').values() };
    assert.deepEqual([await readAll(from(sync)), await readAll(from(both))], [['sync'], ['async']]);
  });

  it("awaits a sync iterator's values", async () => {
    assert.deepEqual(await readAll(from([Promise.resolve(1), { then: resolve => resolve(2) }])), [1, 2]);
  });

  it('closes a sync iterator whose value rejects, and keeps that error', async () => {
    let returns = 0;
    for (const done of [false, true]) {
      const iterator = { next: () => ({ done, value: Promise.reject(other) }), return: () => (returns++, fail()) };
      await rejectsWith(readAll(from({ [Symbol.iterator]: () => iterator })), other);
    }
    assert.equal(returns, 1);
  });

  it('asks an async iterator for one value at a time', async () => {
    const steps = [];
    const next = () => steps[steps.push(deferred()) - 1].promise;
    const reader = from({ [Symbol.asyncIterator]: () => ({ next }) }).getReader();
    const reads = [reader.read(), reader.read()];
    await assertPending(reads[0]);
    assert.equal(steps.length, 1);
    steps[0].resolve(chunkOf('a'));
    await idle();
    steps[1].reject(boom);
    await rejectsWith(reads[1], boom);
    assert.deepEqual(await reads[0], chunkOf('a'));
  });

  it('drops a value or an end that arrives after cancel()', async () => {
    for (const late of [chunkOf('late'), END]) {
      const step = deferred();
      const reader = from({ [Symbol.asyncIterator]: () => ({ next: () => step.promise }) }).getReader();
      reader.read();
      await idle();
      await reader.cancel();
      step.resolve(late);
      await idle();
      assert.deepEqual(await reader.read(), END);
    }
  });
});

for (const key of [Symbol.iterator, Symbol.asyncIterator]) {
  describe(`ReadableStream.from() with ${key.description}`, () => {
    const over = iterator => from({ [key]: () => iterator });

    it('calls next(), as it was at first and with no argument, only for a read', async () => {
      const calls = [];
      const iterator = { next: (...args) => (calls.push(args), chunkOf('a')) };
      const reader = over(iterator).getReader();
      iterator.next = fail;
      await idle();
      assert.deepEqual(calls, []);
      await reader.read();
      await idle();
      assert.deepEqual(calls, [[]]);
    });

    it('errors when next() fails or gives no object, and does not call return()', async () => {
      let returns = 0;
      const failures = [
        [fail, boom],
        [() => 1, TypeError],
        [undefined, TypeError],
        [() => new Proxy({}, { get: fail }), boom],
      ];
      for (const [next, expected] of failures)
        await assert.rejects(readAll(over({ next, return: () => returns++ })), expected);
      assert.equal(returns, 0);
    });

    it('does not call return() at the end, nor yield the final value', async () => {
      const stream = over({ next: () => ({ done: 'yes', value: 'final' }), return: fail });
      const reader = stream.getReader();
      assert.deepEqual([await reader.read(), await reader.cancel()], [END, undefined]);
    });

    it('passes the reason for cancelling to return(), if there is one', async () => {
      const reasons = [];
      assert.equal(await over({ return: reason => (reasons.push(reason), END) }).cancel('why'), undefined);
      assert.deepEqual(reasons, ['why']);
      for (const absent of [undefined, null]) assert.equal(await over({ return: absent }).cancel(), undefined);
    });

    it('rejects cancel() when return() fails, is not a function or gives no object', async () => {
      await rejectsWith(over({ return: fail }).cancel(), boom);
      for (const wrong of ['text', () => 1]) await assert.rejects(over({ return: wrong }).cancel(), TypeError);
    });
  });
}

describe('ReadableStream.from() with only getReader()', () => {
  const over = stream => from({ getReader: () => stream.getReader() });

  it('reads to the end, and unlocks', async () => {
    for (const chunks of [[], [1], [1, 2, 3]]) {
      const stream = streamOf(...chunks);
      assert.deepEqual([await readAll(over(stream)), stream.locked], [chunks, false]);
    }
  });

  it('passes on an error that comes between reads, and unlocks', async () => {
    const { stream, controller } = source();
    const wrapped = over(stream);
    controller.error(boom);
    await idle();
    await rejectsWith(readAll(wrapped), boom);
    assert.equal(stream.locked, false);
  });

  it('cancels without waiting for a read, and unlocks even if that fails', async () => {
    for (const cancel of [undefined, fail]) {
      const { stream, cancels } = source({ cancel });
      const reader = over(stream).getReader();
      reader.read();
      await idle();
      assert.equal(await reader.cancel('why').catch(error => error), cancel && boom);
      assert.deepEqual([cancels, stream.locked], [['why'], false]);
    }
  });
});
