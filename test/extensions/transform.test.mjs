// Seeded transformers, each run through transform() and through a TransformStream.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import * as millrace from 'millrace';
import { map, pipe, toArray, transform } from 'millrace/extensions';
import { countingSource, describeEveryKind, pushSource, settle, upTo, watch } from './helpers.mjs';

const seed = Number(process.env.MILLRACE_SEED ?? 1);
const failure = new Error('failure');
const same = map(chunk => chunk);

const weighted = weights =>
  fc.oneof(...Object.entries(weights).map(([action, weight]) => ({ arbitrary: fc.constant(action), weight })));
const actions = fc.array(weighted({ enqueue: 24, wait: 6, error: 1, terminate: 1, throw: 1 }), { maxLength: 4 });
const maybe = arbitrary => fc.option(arbitrary, { nil: undefined, freq: 4 });
const script = fc.record({
  start: maybe(actions),
  transform: maybe(fc.array(actions, { minLength: 4, maxLength: 4 })),
  flush: maybe(actions),
  cancel: maybe(actions),
  count: fc.nat(4),
  sourceFails: fc.boolean(),
});

/** Each method performs its list of actions, and is synchronous up to its first wait. */
function scripted(script, calls) {
  let controller;
  let made = 0;
  const perform = (name, [action, ...rest]) => {
    if (action === 'wait') return settle().then(() => perform(name, rest));
    if (action === 'enqueue') controller.enqueue(`${name} ${made++}`);
    if (action === 'error') controller.error(new Error(`error() in ${name}`));
    if (action === 'terminate') controller.terminate();
    if (action === 'throw') throw new Error(`thrown by ${name}`);
    return action && perform(name, rest);
  };
  const method = (name, listFor) =>
    script[name] &&
    function (argument) {
      assert.equal(this, transformer);
      calls.push(name === 'flush' ? name : `${name}(${argument})`);
      return perform(name, listFor(argument));
    };
  const transformer = {
    start: given => ((controller = given), perform('start', script.start ?? [])),
    transform: method('transform', chunk => script.transform[chunk]),
    flush: method('flush', () => script.flush),
    cancel: method('cancel', () => script.cancel),
  };
  return transformer;
}

const describeEnding = ending => (ending instanceof TypeError ? 'a TypeError' : `${ending}`);

async function outcomeOf(script, makeStep, ReadableStream, consume) {
  const calls = [];
  const source = countingSource(ReadableStream, script.count, script.sourceFails ? failure : undefined);
  let output;
  try {
    output = pipe(source.stream, ...makeStep(scripted(script, calls)));
  } catch (error) {
    // A TransformStream's constructor throws what start() does.
    return { chunks: [], ending: describeEnding(error), calls, hasThrown: true };
  }
  const { chunks, ending } = await consume(output);
  for (let tasks = 0; tasks < 6; tasks++) await settle();
  assert.equal(source.stream.locked, false);
  return { chunks, ending: describeEnding(ending), calls };
}

/** Has a read waiting for every chunk, so that a TransformStream queues none and its outcome does not depend on timing. */
async function readAhead(stream) {
  const reader = stream.getReader();
  const results = await Promise.allSettled(upTo(40).map(() => reader.read()));
  const chunks = results.filter(({ value }) => value?.done === false).map(({ value }) => value.value);
  return { chunks, ending: results.at(-1).reason ?? 'closed' };
}

const readEach = stream => watch(stream).done;

const everyAction = script => [script.start, script.transform, script.flush, script.cancel].flat(2);
const isPrefix = (start, whole) => start.every((chunk, index) => chunk === whole[index]);

describeEveryKind('transform()', ({ ReadableStream }) => {
  const standard = transformer => [new millrace.TransformStream(transformer)];
  const WAYS = {
    alone: transformer => [transform(transformer)],
    'between operators': transformer => [same, transform(transformer), same],
  };
  const property = (title, isWanted, body) =>
    it(title, () => fc.assert(fc.asyncProperty(script.filter(isWanted), body), { seed, numRuns: 300 })).timeout(
      120_000,
    );
  const without =
    (...names) =>
    script =>
      !everyAction(script).some(action => names.includes(action));

  for (const [way, ours] of Object.entries(WAYS)) {
    const compare = async (script, consume) => [
      await outcomeOf(script, ours, ReadableStream, readEach),
      await outcomeOf(script, standard, millrace.ReadableStream, consume),
    ];

    property(
      `${way}, gives the chunks, error and calls of a TransformStream that is read ahead`,
      without('error'),
      async script => {
        const [actual, { hasThrown, ...expected }] = await compare(script, readAhead);
        if (hasThrown) assert.deepEqual(actual.calls, []);
        else assert.deepEqual(actual, expected);
      },
    );

    property(
      `${way}, ends as a TransformStream does at error(), and loses no more chunks`,
      without('terminate', 'throw'),
      async script => {
        const [actual, { hasThrown, ...expected }] = await compare(script, readEach);
        if (hasThrown) return;
        const [, all] = await compare(script, readAhead);
        assert.deepEqual([actual.ending, actual.calls], [expected.ending, expected.calls]);
        assert.ok(isPrefix(expected.chunks, actual.chunks) && isPrefix(actual.chunks, all.chunks), `${actual.chunks}`);
      },
    );
  }

  const counting = (...rest) => countingSource(ReadableStream, ...rest);
  const bothWays = async run => {
    const outcome = await run(transform, ReadableStream);
    assert.deepEqual(outcome, await run(given => new millrace.TransformStream(given), millrace.ReadableStream));
    return outcome;
  };

  it('tells the same desiredSize, and discards the same chunks at error()', async () => {
    const outcome = await bothWays(async (make, Stream) => {
      const sizes = [];
      const step = make({
        transform(chunk, controller) {
          for (const action of ['enqueue', 'enqueue', 'enqueue', 'error']) {
            controller[action](`${action} ${sizes.length}`);
            sizes.push(controller.desiredSize);
          }
        },
      });
      const { chunks, ending } = await watch(pipe(countingSource(Stream).stream, step)).done;
      return [sizes, chunks, ending];
    });
    assert.deepEqual(outcome, [[0, -1, -2, null], ['enqueue 0'], 'error 3']);
  });

  it('calls cancel() instead of flush() when the output is cancelled, and settles as that does', async () => {
    const outcome = await bothWays(async (make, Stream) => {
      const calls = [];
      const cancel = reason => (calls.push(reason), settle().then(() => assert.fail(failure)));
      const source = pushSource(Stream);
      const output = pipe(source.stream, make({ cancel, flush: () => calls.push('flush') }));
      await settle();
      const error = await output.cancel('why').catch(error => error);
      await settle();
      return [calls, error, source.cancelled.length];
    });
    assert.deepEqual(outcome, [['why'], failure, 1]);
  });

  it('takes chunks and an end from outside its own calls, and cancels the source at terminate()', async () => {
    const outcome = await bothWays(async (make, Stream) => {
      let controller;
      const source = pushSource(Stream);
      const output = watch(pipe(source.stream, make({ start: given => void (controller = given) })));
      controller.enqueue('early');
      await settle();
      controller.enqueue('late');
      controller.terminate();
      assert.throws(() => controller.enqueue('too late'), TypeError);
      await output.done.then(settle);
      return [output.chunks, output.ending, source.cancelled.map(({ name }) => name)];
    });
    assert.deepEqual(outcome, [['early', 'late'], 'closed', ['TypeError']]);
  });

  it('errors the output, and cancels the source, if start() throws', async () => {
    const source = counting();
    await assert.rejects(toArray(transform({ start: () => assert.fail(failure) })(source.stream)), failure);
    assert.deepEqual(source.cancelled, [failure]);
  });

  it('reads no chunk while those of the last one are waiting', async () => {
    const source = counting();
    const many = transform({ transform: (chunk, controller) => upTo(5).forEach(() => controller.enqueue(chunk)) });
    const reader = many(source.stream, { highWaterMark: 0 }).getReader();
    for (let count = 0; count < 5; count++) await reader.read().then(settle);
    assert.equal(source.pulled, 1);
  });
});

describe('transform()', () => {
  it('refuses what is not a transformer', () => {
    for (const given of [null, 1, () => {}, new TransformStream(), { flush: 1 }]) {
      assert.throws(() => transform(given), TypeError);
    }
    assert.throws(() => transform({ readableType: 'bytes' }), RangeError);
  });
});
