import assert from 'node:assert/strict';
import { TransformStream } from 'millrace';
import { END, assertPending, boom, chunkOf, deferred, fail, idle, other } from './support/streams.mjs';
import { readAll, rejectsWith, streamOf, track, transform } from './support/streams.mjs';

const ROOMY = [{}, { highWaterMark: 9 }];
const bothSidesFail = ({ reader, writer }, error) =>
  Promise.all([rejectsWith(reader.closed, error), rejectsWith(writer.closed, error)]);

describe('A transform stream', () => {
  it('puts out what start(), transform() and flush() enqueue, in that order', async () => {
    const stream = new TransformStream({
      start: c => c.enqueue('['),
      transform: async (word, c) => (await idle(), [...word].forEach(letter => c.enqueue(letter))),
      flush: async c => (await idle(), c.enqueue(']')),
      cancel: fail,
    });
    assert.equal(stream.readable, stream.readable);
    assert.deepEqual(await readAll(streamOf('ab', '', 'c').pipeThrough(stream)), [...'[abc]']);
  });

  it('by default passes chunks through, and only when one is being read', async () => {
    const { controller, reader, writer } = transform();
    assert.deepEqual([writer.desiredSize, controller.desiredSize], [1, 0]);
    const writes = [writer.write('a'), writer.write('b')];
    await assertPending(writes[0]);
    assert.deepEqual(await reader.read(), chunkOf('a'));
    await writes[0];
    await assertPending(writes[1]);
  });

  it('transforms ahead until the readable side is full', async () => {
    const { controller, reader, writer } = transform({}, {}, { highWaterMark: 5, size: chunk => chunk });
    const writes = [2, 4, 1, 1].map(chunk => track(writer.write(chunk)));
    const progress = async () => (
      await idle(),
      [writes.filter(w => w.state === 'fulfilled').length, controller.desiredSize]
    );
    assert.deepEqual(await progress(), [2, -1]);
    reader.read();
    assert.deepEqual(await progress(), [3, 0]);
  });

  it('keeps taking chunks for a read while the transformer puts nothing out', async () => {
    const { reader, writer } = transform({ transform() {} });
    const reading = reader.read();
    await Promise.all([writer.write(1), writer.write(2), writer.close()]);
    assert.deepEqual(await reading, END);
  });

  it('waits for start(), and for each transform() before the next and before flush()', async () => {
    const gates = [];
    const wait = name => () => gates[gates.push({ name, ...deferred() }) - 1].promise;
    const { writer } = transform(
      { start: wait('start'), transform: wait('transform'), flush: wait('flush') },
      ...ROOMY,
    );
    const done = Promise.all([writer.write(1), writer.write(2), writer.close()]);
    for (const [index, name] of ['start', 'transform', 'transform', 'flush'].entries()) {
      await assertPending(done);
      assert.deepEqual([gates.length, gates[index].name], [index + 1, name]);
      gates[index].resolve();
    }
    await done;
  });

  it('throws what start() throws', () => {
    assert.throws(() => new TransformStream({ start: fail }), boom);
  });

  const failures = {
    'start() rejects': { start: async () => fail() },
    'transform() throws': { transform: fail },
    'transform() rejects': { transform: async () => fail() },
    'transform() calls error()': { transform: (_, c) => (c.error(boom), c.error(other)) },
    'flush() throws': { flush: fail },
    'flush() calls error()': { flush: c => c.error(boom) },
  };
  for (const [failure, methods] of Object.entries(failures)) {
    it(`errors both sides when ${failure}`, async () => {
      const probe = transform(methods, ...ROOMY);
      track(probe.writer.write('a'));
      await Promise.all([rejectsWith(probe.writer.close(), boom), bothSidesFail(probe, boom)]);
      assert.equal(probe.controller.desiredSize, null);
      assert.throws(() => probe.controller.enqueue('b'), TypeError);
    });
  }

  it('fails a write that is waiting for room when it errors', async () => {
    const { controller, writer } = transform({ transform: assert.fail });
    const waiting = writer.write('a');
    await idle();
    controller.error(boom);
    await rejectsWith(waiting, boom);
  });

  it('on terminate() lets the queue be read and refuses more writes, without calling flush()', async () => {
    const methods = { transform: (chunk, c) => (c.enqueue(chunk), c.terminate(), c.terminate()), flush: fail };
    const { reader, writer } = transform(methods, ...ROOMY);
    const [accepted, ...refused] = [writer.write('a'), writer.write('b'), writer.close()];
    await Promise.all([accepted, ...refused.map(promise => assert.rejects(promise, TypeError))]);
    assert.deepEqual([await reader.read(), await reader.read()], [chunkOf('a'), END]);
  });
});

describe("A transformer's cancel()", () => {
  const triggers = {
    'the readable side is cancelled': [({ reader }, why) => reader.cancel(why), ({ writer }) => writer.closed],
    'the writable side is aborted': [({ writer }, why) => writer.abort(why), ({ reader }) => reader.closed],
  };
  for (const [cause, [trigger, otherSide]] of Object.entries(triggers)) {
    it(`is waited for when ${cause}, and then the other side errors with the reason`, async () => {
      const cancelled = deferred();
      const reasons = [];
      const probe = transform({ cancel: why => (reasons.push(why), cancelled.promise), flush: fail });
      const ending = trigger(probe, other);
      await assertPending(Promise.race([ending, otherSide(probe)]));
      cancelled.resolve();
      await Promise.all([ending, rejectsWith(otherSide(probe), other)]);
      assert.deepEqual(reasons, [other]);
    });

    it(`can put its own error in place of the reason when ${cause}`, async () => {
      for (const cancel of [fail, probe => probe.controller.error(boom)]) {
        const probe = transform({ cancel: () => cancel(probe) });
        await idle();
        await Promise.all([rejectsWith(trigger(probe, other), boom), rejectsWith(otherSide(probe), boom)]);
      }
    });
  }

  it('runs once when both sides end together', async () => {
    const reasons = [];
    const { reader, writer } = transform({ cancel: why => void reasons.push(why) });
    await idle();
    await Promise.allSettled([reader.cancel('reader'), writer.abort('writer')]);
    assert.deepEqual(reasons, ['reader']);
  });

  it('does not run once flush() has begun, whose outcome the cancellation shares', async () => {
    const flushed = deferred();
    const { reader, writer } = transform({ flush: () => flushed.promise, cancel: fail });
    await idle();
    const both = [writer.close(), reader.cancel()];
    await assertPending(both[1]);
    flushed.resolve();
    assert.deepEqual(await Promise.all(both), [undefined, undefined]);
  });

  it('does not run after terminate()', async () => {
    const { controller, reader } = transform({ cancel: fail });
    controller.enqueue('unread');
    controller.terminate();
    assert.equal(await reader.cancel(), undefined);
  });
});

// The Standard clears the transform algorithm when the readable side is cancelled, and then calls it for the write.
describe('Ending a started transform stream in the same turn as other calls', () => {
  const permutations = items =>
    items.length
      ? items.flatMap(item => permutations(items.filter(each => each !== item)).map(rest => [item, ...rest]))
      : [[]];
  const calls = {
    read: ({ reader }) => reader.read(),
    cancel: ({ reader }) => reader.cancel(boom),
    write: ({ writer }) => writer.write('a'),
    close: ({ writer }) => writer.close(),
    abort: ({ writer }) => writer.abort(boom),
    error: async ({ controller }) => controller.error(boom),
    terminate: async ({ controller }) => controller.terminate(),
  };
  const transformers = [
    {},
    { cancel: idle },
    { cancel: fail },
    { transform: (chunk, c) => c.enqueue(chunk), flush: idle },
  ];

  it('read(), cancel(), write(): the read ends, and the write fails with the reason', async () => {
    for (const methods of transformers.slice(0, 2)) {
      const probe = transform(methods);
      await idle();
      const [reading, cancelling, writing] = ['read', 'cancel', 'write'].map(name => calls[name](probe));
      await rejectsWith(writing, boom);
      assert.deepEqual([await reading, await cancelling], [END, undefined]);
    }
  });

  for (const extra of [[], ['close'], ['abort'], ['error'], ['terminate']]) {
    const names = ['read', 'cancel', 'write', ...extra];
    it(`${names.join(', ')} in any order: everything settles, and no internal error escapes`, async function () {
      this.timeout(30_000);
      for (const order of permutations(names)) {
        for (const methods of transformers) {
          const probe = transform(methods);
          await idle();
          const promises = [...order.map(name => calls[name](probe)), probe.reader.closed, probe.writer.closed];
          for (const { status, reason } of await Promise.allSettled(promises)) {
            if (status === 'rejected' && reason !== boom)
              assert.match(reason.message, /^Invalid state: .*(Cannot \w+ .*stream|terminated)/, `${order}`);
          }
        }
      }
    });
  }
});
