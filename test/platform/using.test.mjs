import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import * as millrace from 'millrace';
import { toArray } from 'millrace/extensions';
import * as platform from 'millrace/platform';
import { countingSource, describeEach, pushSource, runModule, settle, upTo, watch } from '../extensions/helpers.mjs';

const { getReader, readAllBytes } = platform;
const failure = new Error('failure');

describeEach('reading', ({ ReadableStream }) => {
  const readOne = reader =>
    new Promise(resolve =>
      platform.readChunk(reader, { chunkSteps: resolve, closeSteps: () => resolve('closed'), errorSteps: resolve }),
    );

  it('runs the steps of a read request', async () => {
    const [closing, failing] = [undefined, failure].map(error =>
      getReader(countingSource(ReadableStream, 1, error).stream),
    );
    assert.deepEqual([await readOne(closing), await readOne(closing)], [0, 'closed']);
    assert.deepEqual([await readOne(failing), await readOne(failing)], [0, failure]);
    platform.release(closing);
    assert.ok((await readOne(closing)) instanceof TypeError);
  });

  it('reads all bytes, copying each chunk as it comes', async () => {
    const reused = new Uint8Array(new SharedArrayBuffer(3), 1);
    const chunks = [
      () => reused.fill(1),
      () => reused.fill(2),
      () => new Uint8Array(),
      () => runInNewContext('Uint8Array.of(3)'),
    ];
    const pull = controller => (chunks.length ? controller.enqueue(chunks.shift()()) : controller.close());
    const bytes = await readAllBytes(getReader(new ReadableStream({ pull }, { highWaterMark: 0 })));
    assert.deepEqual([bytes, bytes.buffer.byteLength], [Uint8Array.of(1, 1, 2, 2, 3), 5]);
  });

  it('reads a long queue without overflowing the stack', async function () {
    this.timeout(60_000);
    const { stream, controller } = pushSource(ReadableStream);
    for (const index of upTo(20_000)) controller.enqueue(Uint8Array.of(index));
    controller.close();
    const bytes = await new Promise((resolve, reject) => readAllBytes(getReader(stream), resolve, reject));
    assert.deepEqual(bytes, Uint8Array.from(upTo(20_000)));
  });

  it("fails on a chunk that is not a Uint8Array, and on the stream's error", async () => {
    await assert.rejects(readAllBytes(getReader(ReadableStream.from([new Int8Array(1)]))), /must be a Uint8Array/);
    await assert.rejects(readAllBytes(getReader(countingSource(ReadableStream, 0, failure).stream)), failure);
  });

  it('cancels through a stream or a reader', async () => {
    const [direct, locked] = [pushSource(ReadableStream), pushSource(ReadableStream)];
    await platform.cancel(direct.stream, 'a');
    await platform.cancel(getReader(locked.stream), 'b');
    assert.deepEqual([direct.cancelled, locked.cancelled], [['a'], ['b']]);
  });

  it('throws for bad arguments', () => {
    const stream = new ReadableStream();
    assert.throws(() => getReader({}), /must be a ReadableStream/);
    assert.throws(() => readAllBytes(stream), /must be a ReadableStreamDefaultReader/);
    assert.throws(() => platform.release(stream), /a default reader or a writer/);
    const reader = getReader(stream);
    assert.throws(() => getReader(stream), TypeError);
    assert.throws(() => platform.tee(stream), /locked/);
    assert.throws(() => readAllBytes(reader, () => {}), /failureSteps must be a function/);
    assert.throws(() => platform.readChunk(reader, {}), /chunkSteps must be a function/);
  });
});

describeEach('tee()', ({ ReadableStream }) => {
  it('gives the second branch clones, made before the first sees the chunk', async () => {
    const chunks = [{ n: 1 }, { n: 2 }, { n: 3 }];
    const [first, second] = platform.tee(ReadableStream.from(chunks));
    assert.ok(second instanceof ReadableStream);
    await watch(first, chunk => (chunk.n = 0)).done;
    assert.deepEqual([chunks[2], await toArray(second)], [{ n: 0 }, [{ n: 1 }, { n: 2 }, { n: 3 }]]);
  });

  it('errors both branches and cancels the source on a chunk that cannot be cloned', async () => {
    const { stream, controller, cancelled } = pushSource(ReadableStream);
    controller.enqueue(() => {});
    for (const branch of platform.tee(stream)) await assert.rejects(toArray(branch), { name: 'DataCloneError' });
    assert.equal(cancelled[0].name, 'DataCloneError');
  });

  it('stops cloning for a cancelled branch, whose cancel settles at the end', async () => {
    const [first, second] = platform.tee(ReadableStream.from([readAllBytes]));
    const cancelling = second.cancel();
    assert.deepEqual([await toArray(first), await cancelling], [[readAllBytes], undefined]);
  });

  it('passes on errors, and the cancel of both branches', async () => {
    const [failing, open] = [pushSource(ReadableStream), pushSource(ReadableStream)];
    const branches = platform.tee(failing.stream);
    await settle();
    failing.controller.error(failure);
    for (const branch of branches) await assert.rejects(toArray(branch), failure);
    await Promise.all(platform.tee(open.stream).map((branch, index) => branch.cancel(index)));
    assert.deepEqual(open.cancelled, [[0, 1]]);
  });

  it('keeps a byte stream one', async () => {
    const { stream, controller } = pushSource(ReadableStream, { type: 'bytes' });
    controller.enqueue(Uint8Array.of(1));
    const reader = platform.tee(stream)[1].getReader({ mode: 'byob' });
    assert.deepEqual([...(await reader.read(new Uint8Array(2))).value], [1]);
  });
});

function recording(WritableStream) {
  const events = [];
  const note = event => void events.push(event);
  return { events, stream: new WritableStream({ write: note, close: () => note('close'), abort: note }) };
}

describeEach('writing', ({ WritableStream }) => {
  it('writes, releases, closes and aborts', async () => {
    for (const [end, last] of [
      [platform.closeWritable, 'close'],
      [target => platform.abort(target, 'why'), 'why'],
    ]) {
      for (const isReleased of [true, false]) {
        const { stream, events } = recording(WritableStream);
        const writer = platform.getWriter(stream);
        await platform.writeChunk(writer, 1);
        if (isReleased) platform.release(writer);
        assert.equal(platform.isLocked(stream), !isReleased);
        await end(isReleased ? stream : writer);
        assert.deepEqual(events, [1, last]);
      }
    }
  });
});

describeEach('piping', ({ ReadableStream }) => {
  for (const [kind, { WritableStream, TransformStream }] of Object.entries({ millrace, native: globalThis })) {
    it(`reaches a ${kind} destination, and releases both ends`, async () => {
      const [closing, failing] = [countingSource(ReadableStream, 2), countingSource(ReadableStream, 1, failure)];
      const { stream, events } = recording(WritableStream);
      await platform.pipeTo(closing.stream, stream, { preventClose: true });
      await assert.rejects(platform.pipeTo(failing.stream, stream), failure);
      assert.deepEqual(events, [0, 1, 0, failure]);
      assert.deepEqual([closing.stream.locked, failing.stream.locked, stream.locked], [false, false, false]);
    });

    it(`goes through a ${kind} transform, and carries a cancel back`, async () => {
      const source = countingSource(ReadableStream);
      const { readable, writable } = new TransformStream();
      const reader = platform.pipeThrough(source.stream, { readable, writable }).getReader();
      assert.equal((await reader.read()).value, 0);
      await reader.cancel('why');
      await settle();
      assert.deepEqual([source.cancelled, source.stream.locked], [['why'], false]);
    });

    it(`stops on a signal with a ${kind} destination, leaving the source usable`, async () => {
      const { stream, controller } = pushSource(ReadableStream);
      const aborter = new AbortController();
      const piping = platform.pipeTo(stream, new WritableStream(), { signal: aborter.signal, preventCancel: true });
      await settle();
      aborter.abort(failure);
      await assert.rejects(piping, failure);
      controller.enqueue('kept');
      assert.equal((await stream.getReader().read()).value, 'kept');
    });
  }

  it('makes a proxy, locking the original at once', async () => {
    const { stream } = countingSource(ReadableStream, 3);
    const proxy = platform.createProxy(stream);
    assert.equal(stream.locked, true);
    assert.deepEqual(await toArray(proxy), upTo(3));
  });

  it('throws for bad arguments, locking nothing', () => {
    const [stream, pair] = [new ReadableStream(), new millrace.TransformStream()];
    assert.throws(() => platform.pipeTo(stream, {}), /must be a WritableStream/);
    assert.throws(() => platform.pipeTo(stream, pair.writable, 1), /options must be an object/);
    assert.throws(() => platform.pipeTo(stream, pair.writable, { signal: {} }), /AbortSignal/);
    assert.throws(() => platform.pipeThrough(stream, {}), /transform must be/);
    pair.writable.getWriter();
    assert.throws(() => platform.pipeThrough(stream, pair), /locked to a writer/);
    assert.equal(stream.locked, false);
    stream.getReader();
    assert.throws(() => platform.createProxy(stream), /locked to a reader/);
  });
});

describe('millrace/platform', function () {
  this.timeout(60_000);

  it('creates a stream from a sequence', async () => {
    assert.deepEqual(await toArray(platform.createFromSequence([1, 2])), [1, 2]);
  });

  it("keeps a read request's exception out of the source's enqueue()", async () => {
    const printed = await runModule(`
      import { ReadableStream } from 'millrace';
      import * as platform from 'millrace/platform';
      process.on('unhandledRejection', error => console.log(error.message));
      const stream = new ReadableStream();
      platform.setUpReadable(stream);
      const fail = () => { throw new Error('reported'); };
      platform.readChunk(platform.getReader(stream), { chunkSteps: fail, closeSteps: fail, errorSteps: fail });
      console.log(platform.enqueue(stream, 1));`);
    assert.equal(printed, 'true\nreported\n');
  });

  it('says what tee() lacks in a host without structuredClone', async () => {
    const code = `
      delete globalThis.structuredClone;
      const { tee } = await import('millrace/platform');
      tee(new ReadableStream());`;
    await assert.rejects(runModule(code), /needs structuredClone/);
  });

  it('touches nothing that was patched after it loaded', async () => {
    const { touched, results } = JSON.parse(await runModule("import './test/platform/patched-prototypes.mjs'"));
    assert.deepEqual(touched, []);
    assert.deepEqual(results, { bytes: [1, 2, 3], written: ['a', 'b', 'close'], cloned: 'c', aborted: 'why' });
  });
});
