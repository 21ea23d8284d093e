import assert from 'node:assert/strict';
import { broadcast, toArray } from 'millrace/extensions';
import { countingSource, describeEach, pushSource, settle, upTo, watch } from './helpers.mjs';

const failure = new Error('failure');

describeEach('broadcast()', ({ ReadableStream }) => {
  it('gives every branch every chunk, at any high-water mark', async () => {
    for (const highWaterMark of [undefined, 0, 1, 3, Infinity]) {
      const { stream } = countingSource(ReadableStream, 40);
      const branches = broadcast(stream, { branches: 3, highWaterMark });
      assert.ok(branches.every(branch => Object.getPrototypeOf(branch) === ReadableStream.prototype));
      assert.deepEqual(await Promise.all(branches.map(toArray)), [upTo(40), upTo(40), upTo(40)]);
      assert.deepEqual([stream.locked, branches[0].dropped], [false, 0]);
    }
  });

  it('reads nothing until a branch is read, and then follows the slowest', async () => {
    const source = countingSource(ReadableStream);
    const [fast, slow] = broadcast(source.stream, { highWaterMark: 4 });
    await settle();
    assert.equal(source.pulled, 0);
    const { chunks } = watch(fast);
    await settle();
    assert.deepEqual([source.pulled, chunks], [4, upTo(4)]);
    await slow.getReader().read();
    await settle();
    assert.deepEqual([source.pulled, chunks], [5, upTo(5)]);
  });

  it('drops and counts the oldest chunks of a laggard', async () => {
    for (const [highWaterMark, kept] of [
      [3, [7, 8, 9]],
      [0, []],
    ]) {
      const { stream } = countingSource(ReadableStream, 10);
      const [fast, slow] = broadcast(stream, { highWaterMark, overflow: 'drop-oldest' });
      assert.deepEqual([await toArray(fast), await toArray(slow)], [upTo(10), kept]);
      assert.deepEqual([fast.dropped, slow.dropped], [0, 10 - kept.length]);
    }
  });

  it('errors a laggard, and no branch that is just within the mark', async () => {
    const split = count =>
      broadcast(countingSource(ReadableStream, count).stream, { highWaterMark: 3, overflow: 'error' });
    const [fast, slow] = split(4);
    assert.deepEqual(await toArray(fast), upTo(4));
    await assert.rejects(toArray(slow), { name: 'RangeError', message: /Branch 1 .* fell too far behind/ });
    for (const branch of split(3)) assert.deepEqual(await toArray(branch), upTo(3));
  });

  it('cancels the source when the last branch left overflows', async () => {
    const reasons = [];
    const cancel = reason => Promise.reject(reasons.push(...reason));
    const { stream, controller } = pushSource(ReadableStream, { cancel });
    const [fast] = broadcast(stream, { highWaterMark: 0, overflow: 'error' });
    const { reader } = watch(fast);
    await settle();
    await reader.cancel('done');
    controller.enqueue(1);
    await settle();
    assert.deepEqual([reasons[0], reasons[1].name, stream.locked], ['done', 'RangeError', false]);
  });

  it('resolves the cancel of one branch at once, and frees the rest', async () => {
    const source = countingSource(ReadableStream, 100);
    const [fast, slow] = broadcast(source.stream);
    const output = watch(fast);
    await settle();
    assert.equal(output.chunks.length, 16);
    await slow.cancel();
    assert.deepEqual([(await output.done).chunks, source.cancelled], [upTo(100), []]);
  });

  it("cancels the source with every reason, and gives the last canceller the source's answer", async () => {
    const { stream } = pushSource(ReadableStream, { cancel: reasons => Promise.reject(new Error(reasons.join())) });
    const [first, second] = broadcast(stream);
    const { reader } = watch(first);
    await settle();
    await second.cancel('b');
    await assert.rejects(reader.cancel('a'), { message: 'a,b' });
    assert.equal(stream.locked, false);
  });

  it('lets a laggard cancel after the source has ended', async () => {
    const source = countingSource(ReadableStream, 2);
    const [fast, slow] = broadcast(source.stream);
    await toArray(fast);
    assert.deepEqual([await slow.cancel(), source.cancelled], [undefined, []]);
  });

  it("gives a laggard its backlog before the source's error", async () => {
    for (const branch of broadcast(countingSource(ReadableStream, 3, failure).stream)) {
      const { chunks, ending } = await watch(branch).done;
      assert.deepEqual([chunks, ending], [upTo(3), failure]);
    }
  });

  it('errors branches that are not being read', async () => {
    const { stream, controller } = pushSource(ReadableStream);
    const [only] = broadcast(stream, { branches: 1 });
    controller.error(failure);
    await assert.rejects(only.getReader().closed, failure);
  });

  it('throws for bad arguments, locking nothing', () => {
    const stream = new ReadableStream();
    for (const options of [{ branches: 0 }, { branches: 1.5 }, { branches: 2 ** 40 }, { highWaterMark: -1 }]) {
      assert.throws(() => broadcast(stream, options), RangeError);
    }
    assert.throws(() => broadcast(stream, { overflow: 'drop' }), /one of 'wait', 'drop-oldest', 'error'/);
    assert.throws(() => broadcast(stream, 3), /options must be an object/);
    assert.throws(() => broadcast([]), /must be a ReadableStream/);
    assert.equal(stream.locked, false);
  });
});

describeEach('broadcast() of bytes', ({ ReadableStream }) => {
  function bytesSource(chunks, end = controller => controller.close()) {
    const pull = controller => (chunks.length ? controller.enqueue(Uint8Array.from(chunks.shift())) : end(controller));
    return new ReadableStream({ type: 'bytes', pull });
  }
  const byob = stream => stream.getReader({ mode: 'byob' });
  const read = async (reader, view, options) => {
    const { done, value } = await reader.read(view, options);
    return [done, ...value];
  };

  it('gives each branch bytes of its own, and a BYOB reader', async () => {
    const [first, second, third] = broadcast(bytesSource([[1, 2, 3], [4]]), { branches: 3 });
    for (const chunk of await toArray(first)) chunk.fill(0);
    const reader = byob(second);
    assert.deepEqual(await read(reader, new Uint8Array(2)), [false, 1, 2]);
    assert.deepEqual(await read(reader, new Uint8Array(9), { min: 9 }), [true, 3, 4]);
    assert.deepEqual(await toArray(third), [Uint8Array.of(1, 2, 3), Uint8Array.of(4)]);
  });

  it('ends a BYOB read that is waiting, and errors only the branch left with half an element', async () => {
    const [whole, halves] = broadcast(bytesSource([[1]])).map(byob);
    const halfRead = assert.rejects(halves.read(new Uint16Array(1)), TypeError);
    assert.deepEqual(await read(whole, new Uint8Array(4)), [false, 1]);
    assert.deepEqual(await read(whole, new Uint8Array(4)), [true]);
    await halfRead;
  });

  it('counts the high-water mark in bytes', async () => {
    const [fast] = broadcast(bytesSource(Array(9).fill([1, 2, 3, 4])), { highWaterMark: 10 });
    const { chunks } = watch(fast);
    await settle();
    assert.equal(chunks.length, 3);
  });

  it('delivers the rest of a begun chunk before an error', async () => {
    const [first, second] = broadcast(bytesSource([[1, 2]], controller => controller.error(failure)));
    const reader = byob(second);
    assert.deepEqual(await read(reader, new Uint8Array(1)), [false, 1]);
    await assert.rejects(toArray(first), failure);
    assert.deepEqual(await read(reader, new Uint8Array(1)), [false, 2]);
    await assert.rejects(reader.read(new Uint8Array(1)), failure);
  });
});

describe('broadcast(), with many branches', () => {
  it('looks at each a fixed number of times for a chunk, though the last is slow', async () => {
    /** Counts the steps of every iteration over a Set, which is how the branches are searched. */
    async function stepsFor(branches) {
      const iteratorPrototype = Object.getPrototypeOf(new Set().values());
      const { next } = iteratorPrototype;
      let steps = 0;
      iteratorPrototype.next = function () {
        steps++;
        return next.call(this);
      };
      try {
        const streams = broadcast(countingSource(ReadableStream, 5).stream, { branches, highWaterMark: 1 });
        const slow = streams.pop().getReader();
        const others = Promise.all(streams.map(stream => watch(stream).done));
        while (!(await settle().then(() => slow.read())).done);
        await others;
        return steps;
      } finally {
        iteratorPrototype.next = next;
      }
    }
    const [few, many] = [await stepsFor(100), await stepsFor(400)];
    assert.ok(few > 0 && many < few * 5, `${few}, ${many}`);
  });
});
