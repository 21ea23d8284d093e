import assert from 'node:assert/strict';
import { inspect, map, pipe, take, toArray } from 'millrace/extensions';
import { countingSource, describeEveryKind, pushSource, settle, watch } from './helpers.mjs';

const failure = new Error('failure');
const same = map(chunk => chunk);

/** What a compiler makes of a generator function is a plain function, too. */
const FORMS = { 'a generator function': generate => generate, 'a wrapped one': generate => chunks => generate(chunks) };

describeEveryKind('as a step', ({ ReadableStream }) => {
  const counting = (...rest) => countingSource(ReadableStream, ...rest);

  for (const [form, wrap] of Object.entries(FORMS)) {
    describe(form, () => {
      const noting = events =>
        wrap(async function* (chunks) {
          try {
            for await (const chunk of chunks) yield chunk;
            events.push('after the loop');
          } catch (error) {
            events.push(error);
            throw error;
          } finally {
            await settle();
            events.push('closed');
          }
        });

      it("makes many chunks of one, and more after the end, in the source's implementation", async () => {
        const twice = wrap(async function* (chunks) {
          for await (const chunk of chunks) yield* [chunk, chunk];
          yield 'end';
        });
        for (const steps of [[twice], [same, twice, same]]) {
          const output = pipe(counting(2).stream, ...steps);
          assert.ok(output instanceof ReadableStream);
          assert.deepEqual(await toArray(output), [0, 0, 1, 1, 'end']);
        }
      });

      it('runs only as far as it is read', async () => {
        let yielded = 0;
        const endless = wrap(async function* (chunks) {
          for await (const chunk of chunks) for (;;) yield chunk + yielded++;
        });
        const source = counting();
        const reader = pipe(source.stream, endless, { highWaterMark: 0 }).getReader();
        await reader.read();
        await settle();
        assert.deepEqual([yielded, source.pulled], [1, 1]);
      });

      it('is closed by a cancel, which waits for that, while it waits at a yield', async () => {
        const [source, events] = [counting(), []];
        const output = pipe(source.stream, noting(events));
        await settle();
        await output.cancel('why');
        assert.deepEqual([events, source.cancelled, source.stream.locked], [['closed'], ['why'], false]);
      });

      it('is closed while it waits for a silent source, and does not take that for the end', async () => {
        const [source, events] = [pushSource(ReadableStream), []];
        const output = pipe(source.stream, noting(events));
        await settle();
        await output.cancel(failure);
        assert.deepEqual([events, source.cancelled], [[failure, 'closed'], [failure]]);
      });

      it('is closed when a later step fails or has had enough', async () => {
        for (const step of [map(() => assert.fail(failure)), take(1)]) {
          const events = [];
          await watch(pipe(counting().stream, noting(events), step)).done;
          await settle().then(settle);
          assert.equal(events.at(-1), 'closed');
          assert.ok(!events.includes('after the loop'));
        }
      });

      it("is thrown the source's error, and may recover from it", async () => {
        const events = [];
        const { chunks, ending } = await watch(pipe(counting(2, failure).stream, noting(events))).done;
        assert.deepEqual([chunks, ending, events], [[0, 1], failure, [failure, 'closed']]);
        const recovering = wrap(async function* (chunks) {
          try {
            yield* chunks;
          } catch {
            yield 'instead';
          }
        });
        assert.deepEqual(await toArray(pipe(counting(1, failure).stream, recovering)), [0, 'instead']);
      });

      it('cancels the source if it throws, after the chunks that it has yielded', async () => {
        const source = counting();
        const throwing = wrap(async function* (chunks) {
          yield (await chunks[Symbol.asyncIterator]().next()).value;
          throw failure;
        });
        const { chunks, ending } = await watch(pipe(source.stream, throwing, { highWaterMark: 9 })).done;
        assert.deepEqual([chunks, ending, source.cancelled, source.stream.locked], [[0], failure, [failure], false]);
      });

      it('cancels the source as soon as it leaves its loop, and may go on yielding', async () => {
        const source = counting();
        const leaving = wrap(async function* (chunks) {
          for await (const chunk of chunks) if (chunk) break;
          await settle();
          yield source.cancelled.length;
        });
        assert.deepEqual(await toArray(pipe(source.stream, leaving)), [1]);
      });
    });
  }

  it('a generator function gets a signal that ends its own waits', async () => {
    async function* waiting(_chunks, { signal }) {
      yield new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    }
    const output = pipe(counting().stream, waiting);
    const { reader } = watch(output);
    await settle();
    assert.equal(inspect(output).stall.reason, 'it is waiting for its generator');
    await reader.cancel(failure);
  });

  it('a function may lock its stream itself, and return any async iterable', async () => {
    const reading = stream => {
      const reader = stream.getReader();
      return { [Symbol.asyncIterator]: () => ({ next: () => reader.read() }) };
    };
    const output = pipe(counting(2).stream, reading, same);
    assert.ok(output instanceof ReadableStream);
    assert.deepEqual(await toArray(output), [0, 1]);
  });
});
