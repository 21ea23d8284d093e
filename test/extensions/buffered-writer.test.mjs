import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { BufferedWriter } from 'millrace/extensions';
import { describeEach, runModule, settle } from './helpers.mjs';

const failure = new Error('failure');
const fail = () => {
  throw failure;
};

describeEach('BufferedWriter', ({ WritableStream }) => {
  /** While `isHeld`, each write waits for `letOneThrough()`. */
  function recordingSink({ isHeld = false, ...overrides } = {}) {
    const sink = { blocks: [], events: [], isHeld, text: () => Buffer.concat(sink.blocks).toString() };
    sink.stream = new WritableStream({
      start: controller => void (sink.controller = controller),
      write(block) {
        sink.blocks.push(structuredClone(block, { transfer: [block.buffer] }));
        if (sink.isHeld) return new Promise(resolve => (sink.letOneThrough = resolve));
      },
      close: () => void sink.events.push('close'),
      abort: reason => void sink.events.push(`abort ${reason}`),
      ...overrides,
    });
    return sink;
  }

  it('packs writes into blocks, and closes and releases the stream', async () => {
    const sink = recordingSink();
    const writer = new BufferedWriter(sink.stream);
    for (let row = 0; row < 15_000; row++) assert.equal(writer.write('123456789\n'), true);
    assert.equal(writer.bufferedBytes, 150_000);
    assert.equal(writer.close(), writer.close());
    assert.throws(() => writer.write('x'), /is closed/);
    await writer.flush();
    await writer.abort();
    assert.deepEqual(
      sink.blocks.map(block => block.length),
      [65_536, 65_536, 18_928],
    );
    assert.deepEqual([sink.events, sink.stream.locked, writer.bufferedBytes], [['close'], false, 0]);
  });

  it('delivers exactly what was accepted, and is exact about backpressure and the limit', async function () {
    this.timeout(60_000);
    const text = fc.string({
      unit: fc.constantFrom('a', 'é', '€', '😀', '\ud83d', '\ude00'),
      maxLength: 40,
      size: 'max',
    });
    const step = fc.oneof(text, fc.string(), fc.uint8Array({ maxLength: 40 }), fc.constantFrom(settle, 'flush'));
    const options = fc.record({
      blockSize: fc.integer({ min: 4, max: 80 }),
      highWaterMark: fc.nat(100),
      maxBufferedBytes: fc.integer({ min: 200, max: 400 }),
    });
    const property = async (steps, given) => {
      const sink = recordingSink();
      const writer = new BufferedWriter(sink.stream, given);
      const accepted = [];
      for (const data of steps) {
        if (data === settle) await writer.ready;
        else if (data === 'flush') await writer.flush();
        else if (writer.bufferedBytes + Buffer.byteLength(data) > given.maxBufferedBytes + 2) {
          assert.throws(() => writer.write(data), RangeError);
        } else if (writer.bufferedBytes + Buffer.byteLength(data) <= given.maxBufferedBytes) {
          const hasRoom = writer.write(data);
          // Half a surrogate pair counts as three bytes, and never holds the caller back.
          if (hasRoom) assert.ok(writer.bufferedBytes <= given.highWaterMark + 3);
          else assert.ok(writer.bufferedBytes >= given.highWaterMark);
          if (typeof data === 'string' && typeof accepted.at(-1) === 'string') accepted.push(accepted.pop() + data);
          else accepted.push(data);
        }
      }
      await writer.close();
      assert.deepEqual(Buffer.concat(sink.blocks), Buffer.concat(accepted.map(data => Buffer.from(data))));
      assert.ok(sink.blocks.every(block => block.length > 0 && block.length <= given.blockSize));
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 60, size: 'max' }), options, property), {
      seed: 1,
      numRuns: 200,
    });
  });

  it('copies every kind of buffer at once', async () => {
    const sink = recordingSink();
    const writer = new BufferedWriter(sink.stream);
    const bytes = new TextEncoder().encode('abcd');
    const foreign = runInNewContext('Uint8Array.of(122)');
    const inputs = [bytes, bytes.buffer, new DataView(bytes.buffer, 1, 2), new Uint16Array(bytes.buffer, 2)];
    for (const data of [...inputs, Buffer.from('!'), foreign, foreign.buffer]) writer.write(data);
    bytes.fill(0);
    await writer.close();
    assert.equal(sink.text(), 'abcdabcdbccd!zz');
  });

  it('refuses a detached buffer, whose bytes it cannot deliver, and carries on', async () => {
    const sink = recordingSink();
    const writer = new BufferedWriter(sink.stream);
    const detached = new Uint8Array(4);
    structuredClone(detached.buffer, { transfer: [detached.buffer] });
    for (const data of ['a', Buffer.from('b')]) {
      writer.write(data);
      assert.throws(() => writer.write(detached), /detached/);
    }
    await writer.close();
    assert.equal(sink.text(), 'ab');
  });

  it('returns false from the high-water mark on, and is ready once the sink catches up', async () => {
    const sink = recordingSink({ isHeld: true });
    const writer = new BufferedWriter(sink.stream, { highWaterMark: 10 });
    await writer.ready;
    assert.deepEqual(
      ['1234', '56789', '0', 'x'].map(text => writer.write(text)),
      [true, true, false, false],
    );
    let isReady = false;
    assert.equal(writer.ready, writer.ready);
    writer.ready.then(() => (isReady = true));
    await settle();
    assert.deepEqual([isReady, sink.text()], [false, '1234567890']);
    sink.letOneThrough();
    await settle();
    assert.deepEqual([isReady, writer.write('y')], [true, true]);
  });

  it('fulfils flush() only when the sink has written', async () => {
    const sink = recordingSink({ isHeld: true });
    const writer = new BufferedWriter(sink.stream);
    writer.write('a');
    const flushed = writer.flush().then(() => sink.events.push('flushed'));
    await settle();
    assert.deepEqual([sink.text(), sink.events], ['a', []]);
    sink.letOneThrough();
    await flushed;
    assert.equal(sink.blocks[0].buffer.byteLength, 1);
  });

  it('refuses the write that would pass the limit, and delivers the rest', async () => {
    const sink = recordingSink();
    const writer = new BufferedWriter(sink.stream, { maxBufferedBytes: 1000, blockSize: 64 });
    for (let row = 0; row < 333; row++) writer.write('€');
    assert.throws(() => writer.write('é'), { name: 'RangeError', message: /maxBufferedBytes \(1000\).*Await ready/ });
    assert.throws(() => writer.write(new Uint8Array(2)), RangeError);
    assert.equal(writer.write('.'), false);
    await writer.ready;
    writer.write('more');
    await writer.close();
    assert.equal(sink.text(), `${'€'.repeat(333)}.more`);
  });

  it("gives a sink's error to every later call", async () => {
    const sink = recordingSink({ write: fail });
    const writer = new BufferedWriter(sink.stream, { highWaterMark: 1 });
    assert.equal(writer.write('a'), false);
    await assert.rejects(writer.ready, failure);
    assert.throws(() => writer.write(''), failure);
    for (const call of [writer.ready, writer.flush(), writer.close()]) await assert.rejects(call, failure);
    assert.throws(() => writer.write('b'), failure);
    await writer.abort();
    assert.deepEqual([sink.stream.locked, writer.bufferedBytes], [false, 0]);
  });

  it('hears of an error that the stream has while idle', async () => {
    const sink = recordingSink();
    const writer = new BufferedWriter(sink.stream);
    writer.write('a');
    sink.controller.error(failure);
    await settle();
    assert.throws(() => writer.write('b'), failure);
  });

  it('rejects close() with the cause, however late it comes', async () => {
    const failing = [recordingSink({ write: fail }), recordingSink({ close: fail }), recordingSink(), recordingSink()];
    await settle();
    for (const [index, sink] of failing.entries()) {
      const writer = new BufferedWriter(sink.stream);
      if (index < 3) writer.write('a');
      if (index > 1) sink.controller.error(failure);
      await assert.rejects(writer.close(), failure);
      assert.equal(sink.stream.locked, false);
    }
  });

  it('fails on a stream that was already closed', async () => {
    const { stream } = recordingSink();
    await stream.close();
    await assert.rejects(new BufferedWriter(stream).close(), TypeError);
    const writer = new BufferedWriter(stream);
    await settle();
    assert.throws(() => writer.write('a'), /Cannot write to a stream that is closing, closed/);
  });

  it('discards what is buffered on abort, and rejects what was waiting', async () => {
    const sink = recordingSink({ isHeld: true });
    const writer = new BufferedWriter(sink.stream, { blockSize: 4, highWaterMark: 4 });
    writer.write('aaaabbbbcc');
    await settle();
    const waiting = [writer.ready, writer.flush(), writer.close()].map(call => assert.rejects(call, failure));
    const aborted = writer.abort(failure);
    sink.letOneThrough();
    await Promise.all([aborted, ...waiting]);
    assert.throws(() => writer.write('x'), failure);
    assert.deepEqual([sink.text(), sink.events, sink.stream.locked], ['aaaa', [`abort ${failure}`], false]);
  });

  it('can be aborted by its sink in the middle of a write', async () => {
    const sink = recordingSink({ write: () => void writer.abort('enough') });
    const writer = new BufferedWriter(sink.stream, { blockSize: 4 });
    await settle();
    assert.throws(() => writer.write('aaaabbbb'), /enough/);
    await settle();
    assert.deepEqual(sink.events, ['abort enough']);
  });

  it('throws for bad arguments, locking nothing', async () => {
    const sink = recordingSink();
    for (const options of [
      { blockSize: 3 },
      { highWaterMark: -1 },
      { maxBufferedBytes: NaN },
      { blockSize: 2 ** 52 },
    ]) {
      assert.throws(() => new BufferedWriter(sink.stream, options), RangeError);
    }
    assert.throws(() => new BufferedWriter(process.stdout), /Writable.toWeb/);
    const writer = new BufferedWriter(sink.stream);
    assert.throws(() => new BufferedWriter(sink.stream), /locked to a writer/);
    for (const data of [undefined, null, 5, [1], {}]) assert.throws(() => writer.write(data), /must be a string/);
    writer.write('fine');
    await writer.close();
    assert.equal(sink.text(), 'fine');
  });
});

describe('BufferedWriter, on a function', () => {
  it('hands over blocks during the loop, with no backpressure or limit', async () => {
    const blocks = [];
    const writer = new BufferedWriter(block => blocks.push(block), { blockSize: 100, maxBufferedBytes: 1 });
    for (let row = 0; row < 10_001; row++) {
      assert.equal(writer.write('0123456789'), true);
      assert.ok(writer.bufferedBytes <= 4200);
    }
    const closing = writer.close();
    assert.equal(Buffer.concat(blocks).toString(), '0123456789'.repeat(10_001));
    await closing;
  });

  it("throws the function's error from that call and later ones", async () => {
    const writer = new BufferedWriter(fail, { blockSize: 4 });
    assert.throws(() => writer.write('abcd'), failure);
    assert.throws(() => writer.write('e'), failure);
    await assert.rejects(writer.close(), failure);
  });

  it('refuses an async function', () => {
    assert.throws(() => new BufferedWriter(async () => fail(), { blockSize: 4 }).write('abcd'), /must be synchronous/);
  });

  it('refuses calls from inside the function', async () => {
    const calls = [];
    const writer = new BufferedWriter(
      () => {
        assert.throws(() => writer.write('x'), /cannot use its own/);
        calls.push(assert.rejects(writer.close(), /cannot use its own/));
      },
      { blockSize: 4 },
    );
    writer.write('abcde');
    await writer.close();
    assert.equal((await Promise.all(calls)).length, 2);
  });

  it('says so after an abort without a reason', async () => {
    const writer = new BufferedWriter(assert.fail);
    writer.write('a');
    await writer.abort();
    assert.throws(() => writer.write('b'), /was aborted/);
  });

  it('survives two million writes in one loop on a small heap, as on a stream', async function () {
    this.timeout(60_000);
    const code = `
      import { BufferedWriter } from 'millrace/extensions';
      let total = 0;
      const write = block => void (total += block.length);
      for (const sink of [write, new WritableStream({ write })]) {
        const writer = new BufferedWriter(sink);
        for (let row = 0; row < 2e6; row++) writer.write('row ' + (1e6 + row) + ' of many\\n');
        await writer.close();
      }
      console.log(total);`;
    assert.equal(await runModule(code, { flags: ['--max-old-space-size=24'] }), '80000000\n');
  });
});
