import assert from 'node:assert/strict';
import * as millrace from 'millrace';
import * as ours from 'millrace/extensions';
import { IdleScheduler, TimeSliceScheduler } from 'millrace/schedulers';
import * as theirs from 'web-streams-extensions';
import { countingSource, describeEach, settle, upTo, watch } from './helpers.mjs';

const { from, map, pipe, schedule, toArray } = ours;
const failure = new Error('failure');
const same = map(chunk => chunk);

describe('from()', () => {
  async function* generate() {
    yield* [1, 2];
  }
  const sources = {
    'an iterable': [() => new Set([1, 2]), [1, 2]],
    'an async iterable': [generate, [1, 2]],
    'a generator function': [() => generate, [1, 2]],
    'a promise': [() => Promise.resolve([1, 2]), [[1, 2]]],
    'a string': [() => 'a😀', ['a', '😀']],
    'anything with getReader()': [() => ({ getReader: () => from([1, 2]).getReader() }), [1, 2]],
  };
  for (const [kind, [create, chunks]] of Object.entries(sources)) {
    it(`makes a millrace stream of ${kind}`, async () => {
      const stream = from(create());
      assert.ok(stream instanceof millrace.ReadableStream);
      assert.deepEqual(await toArray(stream), chunks);
    });
  }

  it("returns a stream, or a pair's readable side, as it is", () => {
    const pair = new TransformStream();
    assert.equal(from(pair.readable), pair.readable);
    assert.equal(from(pair), pair.readable);
  });

  it('keeps a rejection for whoever reads', async () => {
    const stream = from(Promise.reject(failure));
    await settle();
    await assert.rejects(toArray(stream), failure);
    assert.equal(stream.locked, false);
  });

  it('refuses anything else', () => {
    for (const value of [undefined, null, 1, {}, () => 1]) assert.throws(() => from(value), /must be an iterable/);
  });
});

describeEach('map()', ({ ReadableStream }) => {
  it('gives the index, counted for each stream, and emits undefined too', async () => {
    const operator = map((chunk, index) => (index === 1 ? undefined : [chunk, index]));
    for (const { stream } of [countingSource(ReadableStream, 3), countingSource(ReadableStream, 3)]) {
      assert.deepEqual(await toArray(operator(stream)), [[0, 0], undefined, [2, 2]]);
    }
  });

  it('awaits one promise at a time', async () => {
    const events = [];
    const slow = map(async chunk => {
      events.push(`start ${chunk}`);
      await settle();
      events.push(`end ${chunk}`);
      return chunk;
    });
    assert.deepEqual(await toArray(slow(countingSource(ReadableStream, 2).stream, { highWaterMark: 9 })), [0, 1]);
    assert.deepEqual(events, ['start 0', 'end 0', 'start 1', 'end 1']);
  });

  it('cancels the source when its function throws or rejects', async () => {
    const select = chunk => {
      if (chunk === 2) throw failure;
      return chunk;
    };
    for (const operator of [map(select), map(async chunk => select(chunk))]) {
      const source = countingSource(ReadableStream);
      const { chunks, ending } = await watch(operator(source.stream)).done;
      assert.deepEqual([chunks, ending, source.cancelled, source.stream.locked], [[0, 1], failure, [failure], false]);
    }
  });

  it('drops a result that comes after a cancel', async () => {
    let finish;
    const output = map(() => new Promise(resolve => (finish = resolve)))(countingSource(ReadableStream).stream);
    await settle();
    await output.cancel();
    finish('late');
    await settle();
    assert.deepEqual(await toArray(output), []);
  });

  it('refuses anything but a function', () => assert.throws(() => map('x'), /must be a function/));
});

describeEach('pipe()', ({ ReadableStream }) => {
  it('returns the source when there are no steps', () => {
    const stream = new ReadableStream();
    assert.equal(pipe(stream), stream);
    assert.equal(pipe({ readable: stream }, {}), stream);
  });

  it('gives a final strategy to every operator', () => {
    const given = [];
    const spy = (stream, strategy) => given.push(strategy) && stream;
    const strategy = new CountQueuingStrategy({ highWaterMark: 3 });
    const sized = { size: () => 1 };
    pipe(new ReadableStream(), spy, spy, strategy);
    pipe(new ReadableStream(), spy, sized);
    pipe(new ReadableStream(), spy, undefined);
    assert.deepEqual(given, [strategy, strategy, sized, undefined]);
  });

  for (const [kind, Transform] of Object.entries({ millrace: millrace.TransformStream, native: TransformStream })) {
    const adding = () => new Transform({ transform: (chunk, controller) => controller.enqueue(chunk + 1) });

    it(`goes through a ${kind} pair, and keeps the source's implementation`, async () => {
      const output = pipe(countingSource(ReadableStream, 3).stream, adding(), same, adding());
      assert.ok(output instanceof ReadableStream);
      assert.deepEqual(await toArray(output), [2, 3, 4]);
    });

    it(`carries a cancel back through a ${kind} pair`, async () => {
      const source = countingSource(ReadableStream);
      const output = pipe(source.stream, adding());
      await settle();
      await output.cancel('why');
      await settle();
      assert.deepEqual(source.cancelled, ['why']);
    });
  }

  it('checks every argument before it locks the source', () => {
    const stream = new ReadableStream();
    const [lockedIn, lockedOut] = [new TransformStream(), new TransformStream()];
    lockedIn.writable.getWriter();
    lockedOut.readable.getReader();
    for (const source of [undefined, 7, {}, Promise.resolve([]), async function* () {}]) {
      assert.throws(() => pipe(source, same), /source must be a ReadableStream, an iterable/);
    }
    assert.throws(() => pipe(stream, same, { signal: new AbortController() }), /signal must be an AbortSignal/);
    assert.throws(() => toArray(stream, { signal: 1 }), /signal must be an AbortSignal/);
    for (const step of [null, 7, new IdleScheduler(), { readable: stream }, Promise.resolve()]) {
      assert.throws(() => pipe(stream, same, step), /Step 2 of pipe\(\) must be an operator/);
    }
    assert.throws(() => pipe(stream, undefined, same), /Step 1/);
    assert.throws(() => pipe(stream, same, lockedIn), /locked to a writer/);
    assert.throws(() => pipe(stream, same, lockedOut), /locked to a reader/);
    assert.throws(() => pipe(stream, same, { highWaterMark: -1 }), RangeError);
    assert.throws(() => pipe(stream, chunk => chunk * 2), /Step 1 of pipe\(\) did not return a stream/);
    assert.throws(() => toArray([1]), /must be a ReadableStream/);
    assert.equal(stream.locked, false);
  });
});

describe('pipe(), with the platform', () => {
  it("takes a response's body, and gives what a new Response accepts", async () => {
    const upper = map(text => new TextEncoder().encode(text.toUpperCase()));
    const body = pipe(new Response('abc').body, new TextDecoderStream(), upper, schedule(new TimeSliceScheduler()));
    assert.equal(Object.getPrototypeOf(body), ReadableStream.prototype);
    assert.equal(await new Response(body).text(), 'ABC');
  });
});

describe('beside web-streams-extensions', () => {
  const libraries = { ours, theirs };
  for (const [pipeName, library] of Object.entries(libraries)) {
    for (const [sourceName, source] of Object.entries(libraries)) {
      it(`mixes operators: the pipe is ${pipeName}, the source ${sourceName}`, async () => {
        const output = library.pipe(
          source.from(upTo(6)),
          ours.map(n => n * 10),
          theirs.filter(n => n !== 20),
          ours.schedule(new theirs.IdleScheduler()),
          theirs.schedule(new IdleScheduler()),
          theirs.map(n => n + 1),
          ours.delay(1),
          theirs.take(4),
          { highWaterMark: 2 },
        );
        assert.deepEqual(await source.toArray(output), [1, 11, 31, 41]);
      });
    }

    const steps = () => [ours.schedule(new IdleScheduler()), theirs.map(n => n), ours.map(n => n)];

    it(`carries a cancel back through both libraries' operators: the pipe is ${pipeName}`, async () => {
      const source = countingSource(ReadableStream);
      const reader = library.pipe(source.stream, ...steps()).getReader();
      assert.equal((await reader.read()).value, 0);
      await reader.cancel('enough');
      await settle();
      assert.deepEqual([source.cancelled, source.stream.locked], [['enough'], false]);
    });

    it(`carries an error forward through both libraries' operators: the pipe is ${pipeName}`, async () => {
      const error = new Error('broken');
      const output = library.pipe(countingSource(ReadableStream, 2, error).stream, ...steps());
      await assert.rejects(library.toArray(output), error);
    });
  }
});
