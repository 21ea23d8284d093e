import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import { ReadableStream, TransformStream, WritableStream } from 'millrace';
import { toArray } from 'millrace/extensions';
import * as platform from 'millrace/platform';
import { runModule, settle } from '../extensions/helpers.mjs';

const { closeReadable, enqueue, errorStream, pullFromBytes } = platform;
const failure = new Error('failure');

const making = (Stream, setUp) => algorithms => {
  const stream = new (class extends Stream {})();
  setUp(stream, algorithms);
  return stream;
};
const readable = making(ReadableStream, platform.setUpReadable);
const byteReadable = making(ReadableStream, platform.setUpByteReadable);
const writable = making(WritableStream, platform.setUpWritable);
const transform = making(TransformStream, platform.setUpTransform);

describe('setUpReadable()', () => {
  it('makes a subclass instance pull from its algorithms, which see no controller', async () => {
    class Countdown extends ReadableStream {
      #left = 3;
      constructor() {
        super();
        platform.setUpReadable(this, { pull: (...args) => this.#step(args) });
      }
      #step(args) {
        assert.deepEqual(args, []);
        if (this.#left) enqueue(this, this.#left--);
        else closeReadable(this);
      }
    }
    assert.deepEqual(await toArray(new Countdown()), [3, 2, 1]);
  });

  it('measures the queue with the size algorithm', () => {
    const stream = readable({ highWaterMark: 5, size: text => text.length });
    const room = () => [platform.desiredSize(stream), platform.needsMoreData(stream)];
    enqueue(stream, 'abc');
    assert.deepEqual(room(), [2, true]);
    enqueue(stream, 'abc');
    assert.deepEqual(room(), [-1, false]);
    errorStream(stream, failure);
    assert.deepEqual(room(), [0, false]);
  });

  it('ignores enqueue, close and error once the stream has ended', async () => {
    const reasons = [];
    const [cancelled, closing] = [readable({ cancel: reason => reasons.push(reason) }), readable()];
    await cancelled.cancel('why');
    assert.equal(enqueue(closing, 1), true);
    closeReadable(closing);
    for (const stream of [cancelled, closing]) {
      assert.equal(enqueue(stream, 2), false);
      closeReadable(stream);
    }
    errorStream(cancelled, failure);
    assert.deepEqual([reasons, await toArray(cancelled), await toArray(closing)], [['why'], [], [1]]);
  });

  it("waits for an algorithm's promise or thenable, of any realm, and for no other object", async () => {
    const results = [
      () => Promise.reject(failure),
      () => runInNewContext('Promise.reject(failure)', { failure }),
      () => ({ then: (_, reject) => reject(failure) }),
      () => assert.ifError(failure),
    ];
    for (const pull of results) await assert.rejects(toArray(readable({ pull })), /failure/);
    assert.equal(await readable({ cancel: () => ({}) }).cancel(), undefined);
  });

  it('calls inherited algorithms as methods', async () => {
    class Algorithms {
      cancel(reason) {
        this.reason = reason;
      }
    }
    const algorithms = new Algorithms();
    await readable(algorithms).cancel('why');
    assert.equal(algorithms.reason, 'why');
  });

  it('answers the predicates', async () => {
    const names = ['isReadable', 'isClosed', 'isErrored', 'isDisturbed', 'isLocked'];
    const holding = stream => names.filter(name => platform[name](stream));
    const [open, cancelled, errored] = [readable(), new ReadableStream(), readable()];
    open.getReader();
    await cancelled.cancel();
    errorStream(errored, failure);
    assert.deepEqual([open, cancelled, errored].map(holding), [
      ['isReadable', 'isLocked'],
      ['isClosed', 'isDisturbed'],
      ['isErrored'],
    ]);
    assert.throws(() => platform.isClosed(new globalThis.ReadableStream()), /of millrace's/);
    assert.throws(() => platform.isClosed(new WritableStream()), TypeError);
  });
});

describe('setUpByteReadable()', () => {
  it('responds to a BYOB read when given its view, and enqueues any other chunk', async () => {
    const stream = byteReadable();
    const reader = stream.getReader({ mode: 'byob' });
    assert.deepEqual([platform.byobRequestView(stream), platform.desiredSize(stream)], [null, 0]);
    const reads = [4, 4, 4].map(length => reader.read(new Uint8Array(length)));
    const view = platform.byobRequestView(stream).fill(7);
    assert.throws(() => enqueue(stream, view.subarray(1)), /must begin where/);
    enqueue(stream, view.subarray(0, 2));
    enqueue(stream, Uint8Array.of(8));
    closeReadable(stream);
    const results = (await Promise.all(reads)).map(({ done, value }) => [done, ...value]);
    assert.deepEqual(results, [[false, 7, 7], [false, 8], [true]]);
  });

  it('pulls from bytes as much as is wanted, and returns the rest without detaching it', async () => {
    const original = Uint8Array.of(0, 1, 2, 3, 4, 5);
    const stream = byteReadable();
    const reader = stream.getReader({ mode: 'byob' });
    const reads = [2, 9].map(length => reader.read(new Uint8Array(length)));
    assert.equal(pullFromBytes(stream, original.subarray(0, 0)).length, 0);
    const rest = pullFromBytes(stream, original.subarray(1));
    assert.deepEqual([...rest], [3, 4, 5]);
    assert.equal(pullFromBytes(stream, rest.subarray(0, 1)).length, 0);
    assert.deepEqual(
      (await Promise.all(reads)).map(({ value }) => [...value]),
      [[1, 2], [3]],
    );
    reader.releaseLock();
    assert.equal(pullFromBytes(stream, rest.subarray(1)).length, 0);
    closeReadable(stream);
    assert.deepEqual(pullFromBytes(stream, rest), rest);
    assert.deepEqual([await toArray(stream), original.length], [[Uint8Array.of(4, 5)], 6]);
  });
});

describe('setUpWritable()', () => {
  it('writes one chunk at a time, then closes', async () => {
    const events = [];
    const stream = writable({
      write: (...args) => settle().then(() => events.push(args)),
      close: () => events.push('close'),
      highWaterMark: 10,
      size: text => text.length,
    });
    const writer = stream.getWriter();
    writer.write('abc');
    writer.write('d');
    assert.equal(writer.desiredSize, 6);
    await writer.close();
    assert.deepEqual(events, [['abc'], ['d'], 'close']);
  });

  it('signals an abort, and can be errored', async () => {
    const reasons = [];
    const [aborted, errored] = [
      writable({ write() {}, abort: reason => reasons.push(reason) }),
      writable({ write() {} }),
    ];
    await aborted.abort('why');
    assert.deepEqual([platform.signalOf(aborted).reason, reasons], ['why', ['why']]);
    errorStream(errored, failure);
    await assert.rejects(errored.getWriter().closed, failure);
  });
});

describe('setUpTransform()', () => {
  it('transforms and flushes', async () => {
    const stream = transform({ transform: chunk => enqueue(stream, chunk * 2), flush: () => enqueue(stream, 'end') });
    assert.deepEqual(await toArray(ReadableStream.from([1, 2]).pipeThrough(stream)), [2, 4, 'end']);
  });

  it('terminates, errors and hears of a cancel', async () => {
    const reasons = [];
    const [ended, errored, cancelled] = [1, 2, 3].map(() =>
      transform({ transform() {}, cancel: r => reasons.push(r) }),
    );
    platform.terminate(ended);
    assert.throws(() => enqueue(ended, 1), TypeError);
    errorStream(errored, failure);
    await cancelled.readable.cancel('why');
    assert.deepEqual([await toArray(ended), reasons], [[], ['why']]);
    await assert.rejects(errored.writable.getWriter().closed, failure);
  });
});

describe('setting up', () => {
  it('refuses bad algorithms, and leaves the stream fit for another try', () => {
    const stream = new ReadableStream();
    assert.throws(() => platform.setUpReadable(stream, 1), /algorithms must be an object/);
    assert.throws(() => platform.setUpReadable(stream, { pull: 1 }), /pull must be a function/);
    assert.throws(() => platform.setUpReadable(stream, { highWaterMark: -1 }), RangeError);
    assert.throws(() => writable({}), /write must be a function/);
    assert.throws(() => transform(), /transform must be a function/);
    platform.setUpReadable(stream);
  });

  it('refuses a stream that is native, of another kind or not new', () => {
    for (const stream of [new globalThis.ReadableStream(), new WritableStream(), undefined]) {
      assert.throws(() => platform.setUpReadable(stream), /extend the class that 'millrace' exports/);
    }
    const [locked, pair] = [new ReadableStream(), new TransformStream()];
    locked.getReader();
    pair.writable.getWriter();
    const started = [c => c.enqueue(1), c => c.close()].map(start => new ReadableStream({ start }));
    for (const stream of [readable(), locked, ...started])
      assert.throws(() => platform.setUpReadable(stream), /must be new/);
    assert.throws(() => platform.setUpTransform(pair, { transform() {} }), /must be new/);
  });

  it("is what entitles a caller to a stream's controls", () => {
    assert.throws(() => enqueue(new ReadableStream(), 1), /ReadableStream or TransformStream that was given to/);
    assert.throws(() => errorStream(new ReadableStream()), /a stream that was given to/);
    assert.throws(() => platform.terminate(readable()), /a TransformStream that/);
    assert.throws(() => platform.byobRequestView(readable()), /setUpByteReadable/);
  });

  it("works on the script tag's classes", async function () {
    this.timeout(60_000);
    const printed = await runModule(`
      import { enqueue, setUpReadable } from 'millrace/platform';
      await import('millrace/polyfill/replace');
      const stream = new (class extends ReadableStream {})();
      setUpReadable(stream, { pull: () => enqueue(stream, 'chunk') });
      console.log((await stream.getReader().read()).value);`);
    assert.equal(printed, 'chunk\n');
  });

  for (const order of ['before', 'after']) {
    it(`gives streams that the host takes, with the script loaded ${order} it`, async function () {
      this.timeout(60_000);
      const printed = await runModule(`
        ${order === 'before' ? "await import('millrace/polyfill/replace');" : ''}
        const platform = await import('millrace/platform');
        await import('millrace/polyfill/replace');
        const web = await import('node:stream/web');
        const [readable, writable, transform] = [ReadableStream, WritableStream, TransformStream].map(
          Class => new (class extends Class {})(),
        );
        platform.setUpByteReadable(readable, { pull: () => platform.enqueue(readable, new Uint8Array([1])) });
        platform.setUpWritable(writable, { write: chunk => console.log(chunk) });
        platform.setUpTransform(transform, { transform: ([byte]) => platform.enqueue(transform, byte + 1) });

        const copy = structuredClone(transform, { transfer: [transform] });
        copy.writable.getWriter().write((await new web.ReadableStreamDefaultReader(readable).read()).value);
        await new web.WritableStreamDefaultWriter(writable).write((await copy.readable.getReader().read()).value);
        process.exit();`);
      assert.equal(printed, '2\n');
    });
  }
});
