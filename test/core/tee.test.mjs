import assert from 'node:assert/strict';
import { END, assertPending, boom, byob, byteSource, bytes, chunkOf, fail, idle } from './support/streams.mjs';
import { readAll, rejectsWith, respondWith, source, streamOf } from './support/streams.mjs';

function teed(probe, getReader = branch => branch.getReader()) {
  return Object.assign(probe, { readers: probe.stream.tee().map(getReader) });
}

for (const [kind, make] of Object.entries({ default: source, byte: byteSource })) {
  describe(`The tee of a ${kind} stream`, () => {
    const counting = limit => {
      let count = 0;
      return make({ pull: c => (count < limit ? c.enqueue(bytes(count++)) : c.close()) }, { highWaterMark: 0 });
    };

    it('locks it, and gives both branches every chunk, whether they are read in turn or together', async () => {
      const all = [0, 1, 2, 3].map(value => bytes(value));
      const { stream } = counting(4);
      const [left, right] = stream.tee();
      assert.equal(stream.locked, true);
      assert.deepEqual([await readAll(right), await readAll(left)], [all, all]);
      assert.deepEqual(await Promise.all(counting(4).stream.tee().map(readAll)), [all, all]);
    });

    it('reads no further ahead than the faster branch needs', async () => {
      const probe = teed(counting(99));
      const readAhead = kind === 'default' ? 1 : 0;
      await idle();
      assert.equal(probe.pulls, readAhead);
      await Promise.all([1, 2, 3].map(() => probe.readers[1].read()));
      await probe.readers[0].read();
      await idle();
      assert.equal(probe.pulls, 3 + readAhead);
    });

    it('errors both branches, and drops what they had queued', async () => {
      const { controller, readers } = teed(make());
      controller.enqueue(bytes(1));
      await readers[0].read();
      const waiting = readers[0].read();
      await idle();
      controller.error(boom);
      await rejectsWith(waiting, boom);
      await rejectsWith(readers[1].read(), boom);
    });

    it('passes on an end that came before it', async () => {
      const [closed, errored] = [make(), make()];
      closed.controller.close();
      errored.controller.error(boom);
      for (const reader of teed(closed).readers) assert.deepEqual(await reader.read(), END);
      for (const reader of teed(errored).readers) await rejectsWith(reader.closed, boom);
    });

    for (const [first, second] of [
      [0, 1],
      [1, 0],
    ]) {
      it(`carries on when branch ${first + 1} is cancelled, and cancels with both reasons in branch order`, async () => {
        const { controller, cancels, readers } = teed(make());
        const cancelling = readers[first].cancel(`reason ${first}`);
        controller.enqueue(bytes(1));
        assert.deepEqual(await readers[second].read(), chunkOf(bytes(1)));
        await assertPending(cancelling);
        assert.deepEqual(cancels, []);
        await Promise.all([cancelling, readers[second].cancel(`reason ${second}`)]);
        assert.deepEqual(cancels, [['reason 0', 'reason 1']]);
      });
    }

    for (const end of ['close', 'error']) {
      it(`fulfils a lone cancel() when the source calls ${end}()`, async () => {
        const { controller, cancels, readers } = teed(make());
        const cancelling = readers[0].cancel();
        controller[end]();
        await Promise.allSettled([readers[1].read()]);
        assert.deepEqual([await cancelling, cancels], [undefined, []]);
      });
    }

    it("gives both branches the source's failure to cancel", async () => {
      const { readers } = teed(make({ cancel: fail }));
      readers[0].read();
      await idle();
      await Promise.all(readers.map(reader => rejectsWith(reader.cancel(), boom)));
    });
  });
}

describe('The branches of a default stream', () => {
  it('share each chunk, and take no BYOB reader', async () => {
    const chunk = {};
    for (const branch of streamOf(chunk).tee()) {
      assert.throws(() => byob(branch), TypeError);
      assert.equal((await readAll(branch))[0], chunk);
    }
  });
});

describe('The branches of a byte stream', () => {
  it('each get memory of their own', async () => {
    const { controller, readers } = teed(byteSource());
    controller.enqueue(bytes(0, 1, 2, 0).subarray(1, 3));
    (await readers[0].read()).value.fill(9);
    assert.deepEqual(await readers[1].read(), chunkOf(bytes(1, 2)));
  });

  for (const [lender, follower] of [
    [0, 1],
    [1, 0],
  ]) {
    it(`lend the source the buffer of branch ${lender + 1}, and copy for the other`, async () => {
      const { controller, readers } = teed(byteSource(), byob);
      const reading = readers[lender].read(new Uint8Array(new ArrayBuffer(9), 3, 5));
      await idle();
      assert.deepEqual([controller.byobRequest.view.byteOffset, controller.byobRequest.view.length], [3, 5]);
      respondWith(controller, 1, 2);
      const { value } = await reading;
      assert.deepEqual([value, value.byteOffset], [bytes(1, 2), 3]);
      assert.deepEqual(await readers[follower].read(new Uint8Array(8)), chunkOf(bytes(1, 2)));
    });

    it(`give both buffers back when the source closes on that of branch ${lender + 1}`, async () => {
      const { controller, readers } = teed(byteSource(), byob);
      await idle();
      const reads = [lender, follower].map(index => readers[index].read(new Uint8Array(4)));
      controller.close();
      controller.byobRequest.respond(0);
      for (const { done, value } of await Promise.all(reads)) {
        assert.deepEqual([done, value.length, value.buffer.byteLength], [true, 0, 4]);
      }
    });

    it(`still serve the other when branch ${lender + 1} is cancelled with its buffer on loan`, async () => {
      const { controller, readers } = teed(byteSource(), byob);
      const abandoned = readers[lender].read(new Uint8Array(4));
      await idle();
      readers[lender].cancel();
      respondWith(controller, 1, 2);
      assert.deepEqual(await abandoned, END);
      assert.deepEqual(await readers[follower].read(new Uint8Array(4)), chunkOf(bytes(1, 2)));
    });
  }

  it('can be read with either kind of reader in turn, and still hear of an error', async () => {
    const asked = [];
    const pull = c => (asked.push(c.byobRequest?.view.length), c.enqueue(bytes(asked.length)));
    const { stream, controller } = byteSource({ pull });
    const [branch] = stream.tee();
    for (const [index, mode] of ['byob', undefined, 'byob'].entries()) {
      const reader = branch.getReader({ mode });
      assert.deepEqual(await reader.read(new Uint8Array(6)), chunkOf(bytes(index + 1)));
      reader.releaseLock();
      await idle();
    }
    assert.deepEqual(asked, [6, undefined, 6]);
    controller.error(boom);
    await rejectsWith(byob(branch).read(new Uint8Array(1)), boom);
  });

  it('hear of an error that comes just as the tee changes its kind of reader', async () => {
    const { controller, readers } = teed(byteSource(), byob);
    await idle();
    controller.error(boom);
    await rejectsWith(readers[0].read(new Uint8Array(1)), boom);
    await rejectsWith(readers[1].closed, boom);
  });

  it('keep pulling until the min of each is met', async () => {
    const { readers } = teed(byteSource({ pull: c => respondWith(c, 7) }), byob);
    const reads = [2, 4].map((min, index) => readers[index].read(new Uint8Array(min), { min }));
    assert.deepEqual(await Promise.all(reads), [bytes(7, 7), bytes(7, 7, 7, 7)].map(chunkOf));
  });

  it('cancel the source while it has a buffer', async () => {
    const { controller, cancels, readers } = teed(byteSource(), byob);
    const reading = readers[0].read(new Uint8Array(4));
    await idle();
    await Promise.all(readers.map(reader => reader.cancel('why')));
    assert.deepEqual([await reading, cancels, controller.byobRequest], [END, [['why', 'why']], null]);
  });

  it('fail alone when the stream ends partway through an element of one', async () => {
    const { stream, controller } = byteSource();
    const [left, right] = stream.tee();
    const failing = assert.rejects(byob(left).read(new Uint16Array(1)), TypeError);
    const all = readAll(right);
    controller.enqueue(bytes(1));
    controller.close();
    await failing;
    assert.deepEqual(await all, [bytes(1)]);
  });
});
