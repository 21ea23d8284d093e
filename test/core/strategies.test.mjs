import assert from 'node:assert/strict';
import { ByteLengthQueuingStrategy, CountQueuingStrategy } from 'millrace';
import { boom, chunkOf, fail, idle, other, readAll, rejectsWith } from './support/streams.mjs';
import { sink, slowSink, source, transform } from './support/streams.mjs';

const BAD_SIZES = [-1, NaN, Infinity, undefined, 'large'];
const ownSize = { highWaterMark: 10, size: chunk => chunk };

describe('The strategy classes', () => {
  const count = new CountQueuingStrategy({ highWaterMark: 10 });
  const byteLength = new ByteLengthQueuingStrategy({ highWaterMark: 10 });

  it('share one size function each, which needs no receiver and is no constructor', () => {
    for (const { size, constructor: Strategy } of [count, byteLength]) {
      assert.equal(size, new Strategy({ highWaterMark: 1 }).size);
      assert.throws(() => new size({}), TypeError);
    }
    assert.deepEqual([count.size(), (0, byteLength.size)({ byteLength: 'any' })], [1, 'any']);
    assert.throws(() => byteLength.size(null), TypeError);
  });

  it('measure the queues of both kinds of stream', () => {
    for (const [strategy, room] of [
      [count, 8],
      [byteLength, -2],
    ]) {
      const { controller } = source({}, strategy);
      const writer = sink({}, strategy).stream.getWriter();
      for (const chunk of [new Uint32Array(2), new ArrayBuffer(4)]) {
        controller.enqueue(chunk);
        writer.write(chunk);
      }
      assert.deepEqual([controller.desiredSize, writer.desiredSize], [room, room]);
    }
  });
});

describe("A readable stream's size()", () => {
  it('gets the chunk alone, and its result is made a number', () => {
    const calls = [];
    function size(...args) {
      calls.push([this, args]);
      return '2.5';
    }
    const { controller } = source({}, { size });
    controller.enqueue('a');
    assert.deepEqual([calls, controller.desiredSize], [[[undefined, ['a']]], -1.5]);
  });

  it('is not asked about a chunk that a read is waiting for', async () => {
    const { stream, controller } = source({}, { size: fail });
    const reading = stream.getReader().read();
    controller.enqueue('a');
    assert.deepEqual(await reading, chunkOf('a'));
  });

  it('errors the stream, and throws from enqueue(), when it throws or is out of range', async () => {
    for (const [size, expected] of [[fail, boom], ...BAD_SIZES.map(bad => [() => bad, RangeError])]) {
      const { stream, controller } = source({}, { size });
      assert.throws(() => controller.enqueue('a'), expected);
      await assert.rejects(stream.getReader().read(), expected);
    }
  });

  it('may enqueue, and its chunk goes first', async () => {
    const size = chunk => (chunk === 'outer' && controller.enqueue('inner'), 1);
    const { stream, controller } = source({}, { size });
    controller.enqueue('outer');
    controller.close();
    assert.deepEqual(await readAll(stream), ['inner', 'outer']);
  });

  it('may end the stream without disturbing any other', async () => {
    const { stream, controller } = source({}, { size: () => (controller.error(other), 7) });
    controller.enqueue('a');
    await rejectsWith(stream.getReader().read(), other);
    assert.equal(source().controller.desiredSize, 1);
  });

  it('never leaves more room than the high-water mark, however the sums round', async () => {
    const { stream, controller } = source({}, { ...ownSize, highWaterMark: 0 });
    const reader = stream.getReader();
    for (const size of [1e17, 1]) controller.enqueue(size);
    await Promise.all([reader.read(), reader.read()]);
    assert.equal(controller.desiredSize, 0);
  });
});

describe("A writable stream's size()", () => {
  it('counts a chunk until the sink has finished with it', async () => {
    const { stream, writes } = slowSink({}, ownSize);
    const writer = stream.getWriter();
    for (const size of [4, 0, 7]) writer.write(size);
    const room = [];
    for (let index = 0; index < 3; index++) {
      await idle();
      room.push(writer.desiredSize);
      writes[index].resolve();
    }
    await writer.close();
    assert.deepEqual(room, [-1, 3, 3]);
  });

  it('errors the stream when it throws or is out of range', async () => {
    for (const [size, expected] of [[fail, boom], ...BAD_SIZES.map(bad => [() => bad, RangeError])]) {
      const { stream, written } = sink({}, { size });
      const writer = stream.getWriter();
      await assert.rejects(writer.write('a'), expected);
      await assert.rejects(writer.closed, expected);
      assert.deepEqual(written, []);
    }
  });

  it('may release the lock or close the stream, which refuses the chunk', async () => {
    for (const interfere of ['releaseLock', 'close']) {
      const { stream, written } = sink({}, { size: () => (writer[interfere](), 1) });
      const writer = stream.getWriter();
      await assert.rejects(writer.write('a'), TypeError);
      await idle();
      assert.deepEqual(written, []);
    }
  });
});

describe("A transform stream's readable size()", () => {
  it('errors both sides when it throws', async () => {
    const { controller, reader, writer } = transform({}, {}, { size: fail });
    assert.throws(() => controller.enqueue('a'), boom);
    await rejectsWith(reader.closed, boom);
    await rejectsWith(writer.closed, boom);
  });
});
