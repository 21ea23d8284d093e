import assert from 'node:assert/strict';
import * as native from 'node:stream/web';
import { inspect as format } from 'node:util';
import * as millrace from 'millrace';
import { acquireReader, acquireWriter, broadcast, inspect, map, pipe, readMany, schedule } from 'millrace/extensions';
import ts from 'typescript';
import { countingSource, describeEach, pushSource, runModule, settle, watch } from './helpers.mjs';

const { ReadableStream, TransformStream, WritableStream } = millrace;
const failure = new Error('failure');
const never = () => new Promise(() => {});
const more = (...value) => ({ done: false, value });
const DONE = { done: true, value: [] };

describe('readMany()', () => {
  function start(extra) {
    const { stream, controller } = pushSource(ReadableStream, extra);
    return { reader: stream.getReader(), controller, push: (...chunks) => chunks.forEach(c => controller.enqueue(c)) };
  }

  it('takes the whole queue, and says done only when nothing is left', async () => {
    const { reader, controller, push } = start();
    push(1, 2, 3);
    controller.close();
    assert.deepEqual([await readMany(reader), await readMany(reader)], [more(1, 2, 3), DONE]);
  });

  it('waits for a chunk, and takes the burst that comes with it', async () => {
    const { reader, push } = start();
    const reading = readMany(reader);
    push(1, 2, 3);
    assert.deepEqual(await reading, more(1, 2, 3));
  });

  it('keeps the order between overlapping reads', async () => {
    const { reader, push } = start();
    const reads = [readMany(reader), reader.read(), readMany(reader)];
    push(1, 2, 3, 4);
    assert.deepEqual(await Promise.all(reads), [more(1), { done: false, value: 2 }, more(3, 4)]);
  });

  it('keeps the chunks it took when pull() errors the stream or releases the reader', async () => {
    for (const [disrupt, expected] of [
      [({ controller }) => controller.error(failure), failure],
      [({ reader }) => reader.releaseLock(), TypeError],
    ]) {
      let controller;
      const source = {
        start: c => void [1, 2].forEach(n => (controller = c).enqueue(n)),
        pull: () => disrupt({ controller, reader }),
      };
      const reader = new ReadableStream(source, { highWaterMark: 2 }).getReader();
      await settle();
      assert.deepEqual(await readMany(reader), more(1));
      await assert.rejects(readMany(reader), expected);
    }
  });

  it("takes a broadcast branch's backlog, which frees the other branch", async () => {
    const [fast, slow] = broadcast(countingSource(ReadableStream).stream, { highWaterMark: 3 });
    const { chunks } = watch(fast);
    await settle();
    assert.deepEqual(await readMany(slow.getReader()), more(0, 1, 2));
    await settle();
    assert.equal(chunks.length, 6);
  });

  it('reads byte streams, and native streams one chunk at a time', async () => {
    const { reader, push } = start({ type: 'bytes' });
    push(Uint8Array.of(1), Uint8Array.of(2));
    assert.deepEqual(await readMany(reader), more(Uint8Array.of(1), Uint8Array.of(2)));
    const foreign = native.ReadableStream.from([1]).getReader();
    assert.deepEqual([await readMany(foreign), await readMany(foreign)], [more(1), DONE]);
  });

  it('refuses anything but a default reader', () => {
    const byob = [ReadableStream, native.ReadableStream].map(S => new S({ type: 'bytes' }).getReader({ mode: 'byob' }));
    for (const value of [undefined, new ReadableStream(), new WritableStream().getWriter(), ...byob]) {
      assert.throws(() => readMany(value), /must be a default reader/);
    }
  });
});

describeEach('acquireReader() and acquireWriter()', ({ ReadableStream, WritableStream }) => {
  it('give the standard locks, which release on dispose', () => {
    const cases = [
      [new ReadableStream(), acquireReader, 'ReadableStreamDefaultReader'],
      [new ReadableStream({ type: 'bytes' }), s => acquireReader(s, { mode: 'byob' }), 'ReadableStreamBYOBReader'],
      [new WritableStream(), acquireWriter, 'WritableStreamDefaultWriter'],
    ];
    for (const [stream, acquire, name] of cases) {
      const lock = acquire(stream);
      assert.deepEqual([lock[Symbol.toStringTag], stream.locked], [name, true]);
      assert.equal(Symbol.dispose in Object.getPrototypeOf(lock), false);
      lock[Symbol.dispose]();
      lock[Symbol.dispose]();
      assert.equal(stream.locked, false);
    }
  });

  it('refuse the wrong kind of stream', () => {
    assert.throws(() => acquireReader(new WritableStream()), /must be a ReadableStream/);
    assert.throws(() => acquireWriter(new ReadableStream()), /must be a WritableStream/);
  });
});

describe('a using declaration', () => {
  it('releases both locks when its block throws', async function () {
    this.timeout(60_000);
    const code = `
      import { acquireReader, acquireWriter } from 'millrace/extensions';
      const { readable, writable } = new TransformStream();
      try {
        using reader = acquireReader(readable), writer = acquireWriter(writable);
        throw [readable.locked, writable.locked];
      } catch (inside) {
        console.log(...inside, readable.locked, writable.locked);
      }`;
    const { outputText } = ts.transpileModule(code, { compilerOptions: { target: 'es2022', module: 'esnext' } });
    assert.equal(await runModule(outputText), 'true true false false\n');
  });
});

describe('inspect()', () => {
  const endless = () => countingSource(ReadableStream).stream;

  it('tells the state, lock and queue, and disturbs nothing', async () => {
    const { stream, controller } = pushSource(ReadableStream);
    controller.enqueue('a');
    controller.enqueue('b');
    await settle();
    const { chain, ...report } = inspect(stream);
    assert.deepEqual(report, {
      ...{ kind: 'readable', state: 'readable', locked: false, supportsBYOB: false, disturbed: false, closing: false },
      ...{ queuedChunks: 2, desiredSize: -1, pendingReads: 0, busy: false, error: undefined, heldChunks: 0 },
      ...{ position: 0, stall: { position: 0, reason: 'nothing is reading it' } },
    });
    assert.equal(chain[0].stream, stream);
    controller.error(failure);
    const { state, error, stall } = inspect(stream);
    assert.deepEqual([state, error, stall], ['errored', failure, undefined]);
  });

  it('finds the same chain from any stream in it, through pipes, transforms and operators', async () => {
    const source = endless();
    const pair = new TransformStream();
    const mapped = pipe(
      source.pipeThrough(pair),
      map(chunk => chunk),
    );
    const sink = new WritableStream({ write: never });
    mapped.pipeTo(sink);
    await settle();
    const streams = [source, pair.writable, pair.readable, mapped, sink];
    streams.forEach((stream, index) => {
      const { chain, position, stall } = inspect(stream);
      assert.deepEqual(
        chain.map(link => streams.indexOf(link.stream)),
        [0, 1, 2, 3, 4],
      );
      assert.deepEqual([position, stall], [index, { position: 4, reason: 'its sink has yet to settle a promise' }]);
    });
    assert.equal(inspect(pair).stream, pair.readable);
  });

  const drained = stream => (stream.pipeTo(new WritableStream()), stream);
  const pipedTo = (sink, source = endless()) => (source.pipeTo(sink), source);
  const locked = stream => (stream.getReader(), stream);
  const stalls = {
    '0: its source has enqueued nothing': () => drained(new ReadableStream().pipeThrough(new TransformStream())),
    '0: its source has yet to settle a promise': () => drained(new ReadableStream({ pull: never })),
    '0: its reader is not reading': () => locked(endless()),
    '0: nothing is being written to it': () => drained(new TransformStream().readable),
    "0: it is not millrace's, so its state cannot be seen": () => new native.WritableStream(),
    '1: its transformer has yet to settle a promise': () =>
      drained(endless().pipeThrough(new TransformStream({ transform: never }))),
    '1: its high-water mark leaves no room for a chunk': () => pipedTo(new WritableStream({}, { highWaterMark: 0 })),
    '1: it is not taking chunks': () => pipedTo(new native.WritableStream({ write: never })),
    '1: its source has ended, and it has yet to end too': () =>
      pipedTo(new native.WritableStream({ close: never }), ReadableStream.from([])),
    '1: it is waiting for its scheduler': () => drained(schedule({ schedule() {} })(endless())),
    "1: it is waiting for the promise from map()'s function": () => drained(map(never)(endless())),
    '1: it is waiting for branch 1 of its broadcast': () => drained(broadcast(endless())[0]),
    '2: nothing is reading it': () => endless().pipeThrough(new TransformStream()),
  };
  for (const [expected, create] of Object.entries(stalls)) {
    it(`finds a stall at ${expected}`, async () => {
      const stream = create();
      await settle();
      const { position, reason } = inspect(stream).stall;
      assert.equal(`${position}: ${reason}`, expected);
    });
  }

  it("leads from a broadcast's source to the branch that holds it back", async () => {
    const source = endless();
    const [fast, slow] = broadcast(source, { highWaterMark: 3 });
    assert.equal(inspect(source).chain[1].stream, fast);
    drained(fast);
    await settle();
    const { chain, stall } = inspect(source);
    assert.equal(chain[1].stream, slow);
    assert.deepEqual([chain[1].heldChunks, stall], [3, { position: 1, reason: 'nothing is reading it' }]);
  });

  it('stops at a loop, and refuses what is not a stream', () => {
    const pair = new TransformStream();
    pair.readable.pipeTo(pair.writable);
    assert.equal(inspect(pair).chain.length, 2);
    assert.throws(() => inspect({}), /must be a ReadableStream/);
  });
});

describe("the tools, on the script tag's copy of millrace", () => {
  it('see its queues', async function () {
    this.timeout(60_000);
    const printed = await runModule(`
      import 'millrace/polyfill/replace';
      import * as ponyfill from 'millrace';
      import { inspect, readMany } from 'millrace/extensions';
      const stream = new ReadableStream({ start: controller => [1, 2, 3].forEach(n => controller.enqueue(n)) });
      const isPonyfill = stream instanceof ponyfill.ReadableStream;
      console.log(isPonyfill, inspect(stream).queuedChunks, (await readMany(stream.getReader())).value.join());`);
    assert.equal(printed, 'false 3 1,2,3\n');
  });
});

describe("Node's console", () => {
  it("shows each stream's name, state and lock", () => {
    const pair = new TransformStream();
    const writer = pair.writable.getWriter();
    assert.match(format(pair.readable), /^ReadableStream .*state: 'readable',\s+locked: false,\s+supportsBYOB: false/s);
    assert.match(format(pair.writable), /^WritableStream .*state: 'writable',\s+locked: true/s);
    assert.match(format(pair), /^TransformStream .*ReadableStream.*state: 'readable'.*state: 'writable'/s);
    assert.match(format(writer), /^WritableStreamDefaultWriter .*stream: .?WritableStream.*state: 'writable'/s);
    assert.match(format(writer, { depth: null }), /desiredSize: 1/);
  });
});
