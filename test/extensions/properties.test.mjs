// Seeded programs, each compared with a plain model of arrays and numbers, and cut short at every point.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { batch, concat, delay, filter, lines, map, merge, pipe } from 'millrace/extensions';
import { rateLimit, schedule, take, timeout, transform } from 'millrace/extensions';
import { VirtualScheduler } from 'millrace/schedulers';
import { describeEveryKind, upTo } from './helpers.mjs';
import { REASON, failure, runScenario } from './scenario.mjs';

const seed = Number(process.env.MILLRACE_SEED ?? 1);
const check = (numRuns, shape, body) => fc.assert(fc.asyncProperty(fc.record(shape), body), { seed, numRuns });

const between = (min, max) => fc.integer({ min, max });
/** The time that each chunk takes to come, or to be worked on. At 0 there is no timer. */
const gaps = (maxLength, step = 1) =>
  fc.array(
    fc.oneof(fc.constant(0), between(0, 9)).map(gap => gap * step),
    { maxLength, size: 'max' },
  );
const strategy = fc.constantFrom(undefined, ...[0, 3, Infinity].map(highWaterMark => ({ highWaterMark })), {
  highWaterMark: 1,
  size: () => 0.3,
});
const sum = numbers => numbers.reduce((total, number) => total + number, 0);
const runningTotals = numbers => numbers.map((_, index) => sum(numbers.slice(0, index + 1)));

/** Each kind of step gives its operator, and what it makes of `{ chunks, ending }`. */
const STEPS = {
  map: ({ count, costs }, { work }) => [
    map((chunk, index) => work(costs[index], [index, chunk]), { concurrency: count + 1 }),
    input => ({ ...input, chunks: input.chunks.map((chunk, index) => [index, chunk]) }),
  ],
  failingMap: ({ count, costs }, { work }) => [
    map((chunk, index) => work(costs[index], chunk, index === count)),
    input => (input.chunks.length > count ? { chunks: input.chunks.slice(0, count), ending: failure } : input),
  ],
  filter: ({ count, costs }, { work }) => [
    filter((_, index) => work(costs[index], index % (count + 1))),
    input => ({ ...input, chunks: input.chunks.filter((_, index) => index % (count + 1)) }),
  ],
  failingFilter: ({ count, costs }, { work }) => [
    filter((_, index) => work(costs[index], true, index === count)),
    input => (input.chunks.length > count ? { chunks: input.chunks.slice(0, count), ending: failure } : input),
  ],
  take: ({ count }) => [
    take(count),
    input => (input.chunks.length >= count ? { chunks: input.chunks.slice(0, count), ending: 'closed' } : input),
  ],
  batch: ({ count }, { scheduler }) => [
    batch({ size: count + 1, maxWait: 1e6, scheduler }),
    ({ chunks, ending }) => ({
      chunks: upTo(Math.ceil(chunks.length / (count + 1))).map(n => chunks.slice(n * (count + 1)).slice(0, count + 1)),
      ending,
    }),
  ],
  transform: ({ count, costs }, { work }) => [
    transform({
      transform: (chunk, controller) => (upTo(count % 3).forEach(() => controller.enqueue(chunk)), work(costs[0])),
    }),
    input => ({ ...input, chunks: input.chunks.flatMap(chunk => Array(count % 3).fill(chunk)) }),
  ],
  generator: ({ count, costs }, { work }) => [
    async function* (chunks) {
      for await (const chunk of chunks) for (const index of upTo(count % 3)) yield work(costs[index], chunk);
    },
    input => ({ ...input, chunks: input.chunks.flatMap(chunk => Array(count % 3).fill(chunk)) }),
  ],
  timeout: (_, { scheduler }) => [timeout(1e6, scheduler), input => input],
  rateLimit: ({ count }, { scheduler }) => [rateLimit({ perSecond: 300, burst: count + 1, scheduler }), input => input],
  delay: ({ count }, { scheduler }) => [delay(count, scheduler), input => input],
  schedule: ({ count }, { scheduler }) => [schedule(scheduler, { maxPending: count + 1 }), input => input],
};
const step = fc.record({ kind: fc.constantFrom(...Object.keys(STEPS)), count: between(0, 4), costs: gaps(6) });

describeEveryKind('against a model', ({ ReadableStream }) => {
  const run = (sources, build, consumer) => runScenario(ReadableStream, sources, build, consumer);
  const property = (title, ...rest) => it(title, () => check(...rest)).timeout(300_000);

  /** Runs to the end, and then cancels at every chunk and during every read. Each of those gives the start of the rest. */
  async function runAndCancel(sources, build, pauses) {
    const whole = await run(sources, build, { pauses });
    for (const cancelAt of upTo(whole.chunks.length + 1)) {
      for (const isMidRead of [false, true]) {
        const { chunks } = await run(sources, build, { pauses, cancelAt, isMidRead });
        assert.deepEqual(chunks, whole.chunks.slice(0, Math.max(chunks.length, cancelAt)));
      }
    }
    return whole;
  }

  /** The source closes after its last chunk, or fails at any point. */
  const everyEnding = (gaps, chunks = upTo(gaps.length)) => [
    { chunks, gaps, ending: 'closed' },
    ...upTo(chunks.length + 1).map(count => ({ chunks: chunks.slice(0, count), gaps, ending: failure })),
  ];

  property(
    'any chain of operators loses and repeats nothing',
    40,
    {
      steps: fc.array(step, { minLength: 1, maxLength: 4 }),
      gaps: gaps(5),
      pauses: gaps(5),
      strategy,
      isPiped: fc.boolean(),
    },
    async ({ steps, gaps, pauses, strategy, isPiped }) => {
      const build = ([source], tools) => {
        const operators = steps.map(step => STEPS[step.kind](step, tools)[0]);
        if (isPiped) return pipe(source, ...operators, strategy);
        return operators.reduce((stream, operator) => pipe(stream, operator, strategy), source);
      };
      for (const source of everyEnding(gaps)) {
        const { chunks, ending } = await runAndCancel([source], build, pauses);
        const model = steps.reduce(
          (input, step) => STEPS[step.kind](step, { scheduler: new VirtualScheduler() })[1](input),
          source,
        );
        assert.deepEqual({ chunks, ending }, { chunks: model.chunks, ending: model.ending });
      }
    },
  );

  property(
    'map() keeps to its concurrency, holds no more results than that, and aborts calls when one fails',
    25,
    { costs: gaps(7), pauses: gaps(7), concurrency: between(1, 4), ordered: fc.boolean() },
    async ({ costs, pauses, concurrency, ordered }) => {
      for (const failsAt of [-1, ...upTo(costs.length)]) {
        let signals;
        const build = ([source], { work, received }) => {
          signals = [];
          const select = (chunk, _, { signal }) => {
            assert.ok(signals.push(signal) - received.length <= concurrency + 1, 'Too many calls');
            return work(costs[chunk], chunk, chunk === failsAt);
          };
          return map(select, { concurrency, ordered })(source, { highWaterMark: 0 });
        };
        const source = { chunks: upTo(costs.length), gaps: [], ending: 'closed' };
        await runAndCancel([source], build, pauses);
        const { chunks, ending } = await run([source], build, { pauses });
        assert.equal(ending, failsAt < 0 ? 'closed' : failure);
        assert.ok(signals.every(({ reason }) => reason === (failsAt < 0 ? undefined : failure)));
        assert.ok(new Set(chunks).size === chunks.length && !chunks.includes(failsAt));
        if (ordered) assert.deepEqual(chunks, upTo(chunks.length));
        if (failsAt < 0) assert.equal(chunks.length, costs.length);
      }
    },
  );

  property(
    'map() with drainOnError gives every result before the first failure, and then that',
    25,
    { costs: gaps(7), pauses: gaps(7), concurrency: between(1, 5), ordered: fc.boolean(), strategy },
    async ({ costs, pauses, concurrency, ordered, strategy }) => {
      for (const failsAt of upTo(costs.length)) {
        const build = ([source], { work }) => {
          const select = async (chunk, _, { signal }) => {
            await work(costs[chunk]);
            signal.throwIfAborted();
            return chunk === failsAt || chunk === failsAt + 2 ? assert.fail(`${chunk}`) : chunk;
          };
          return map(select, { concurrency, ordered, drainOnError: true })(source, strategy);
        };
        const { chunks, ending } = await runAndCancel([everyEnding([], upTo(costs.length))[0]], build, pauses);
        assert.deepEqual(ordered ? chunks : chunks.filter(chunk => chunk < failsAt).sort(), upTo(failsAt));
        assert.equal(ending.message, `${failsAt}`);
      }
    },
  );

  property(
    'batch() ends each array at the time that it should',
    25,
    { gaps: gaps(7, 2), size: between(1, 4), maxWait: between(0, 9).map(n => 2 * n + 1) },
    async ({ gaps, size, maxWait }) => {
      for (const source of everyEnding(gaps)) {
        const arrivals = runningTotals(gaps);
        const end = sum(gaps.slice(0, source.chunks.length + 1));
        const model = [];
        for (let left = [...source.chunks]; left.length;) {
          const due = arrivals[left[0]] + maxWait;
          const chunks = left.splice(0, Math.min(size, left.filter(chunk => arrivals[chunk] < due).length));
          model.push([chunks, chunks.length === size ? arrivals[chunks.at(-1)] : Math.min(due, end)]);
        }
        const build = ([stream], { scheduler }) => batch({ size, maxWait, scheduler })(stream);
        const { chunks, times, ending } = await runAndCancel([source], build, []);
        assert.deepEqual([chunks.map((chunk, index) => [chunk, times[index]]), ending], [model, source.ending]);
      }
    },
  );

  property(
    'timeout() fails at the first read that waits too long, however slow the consumer',
    25,
    { gaps: gaps(6, 2), pauses: gaps(6, 50), limit: between(0, 9).map(n => 2 * n + 1), strategy },
    async ({ gaps, pauses, limit, strategy }) => {
      for (const source of everyEnding(gaps)) {
        const build = ([stream], { scheduler }) => timeout(limit, scheduler)(stream, strategy);
        const { chunks, ending, cancels } = await runAndCancel([source], build, pauses);
        const late = gaps.slice(0, source.chunks.length + 1).findIndex(gap => gap > limit);
        if (late < 0) assert.deepEqual([chunks, ending], [source.chunks, source.ending]);
        else assert.deepEqual([chunks, ending.name, cancels], [upTo(late), 'TimeoutError', [[ending]]]);
      }
    },
  );

  property(
    'rateLimit() emits each chunk as soon as a token bucket allows',
    20,
    { sizes: gaps(6), gaps: gaps(6), pauses: gaps(6, 3), burst: between(1, 8), strategy },
    async ({ sizes, gaps, pauses, burst, strategy }) => {
      for (const source of everyEnding(gaps, sizes)) {
        let [time, tokens] = [0, burst];
        const model = source.chunks.map((size, index) => {
          const idle = (pauses[index] ?? 0) + (gaps[index] ?? 0);
          tokens = Math.min(tokens + idle / 2, burst) - size;
          time += idle + Math.max(-tokens, 0) * 2;
          tokens = Math.max(tokens, 0);
          return time;
        });
        const build = ([stream], { scheduler }) =>
          rateLimit({ perSecond: 500, burst, size: chunk => chunk, scheduler })(stream, strategy);
        const { chunks, times, ending } = await runAndCancel([source], build, pauses);
        assert.deepEqual([chunks, times, ending], [source.chunks, model, source.ending]);
      }
    },
  );

  property(
    'lines() gives the same lines wherever the text is cut',
    40,
    {
      pieces: fc.array(fc.string({ unit: fc.constantFrom('a', '\r', '\n'), maxLength: 4 }), { maxLength: 5 }),
      maxLength: between(1, 6),
      strategy,
    },
    async ({ pieces, maxLength, strategy }) => {
      for (const source of everyEnding([], pieces)) {
        const model = source.chunks.join('').split(/\r?\n/);
        const rest = model.pop();
        if (source.ending === 'closed' ? rest : rest.replace(/\r$/, '').length > maxLength) model.push(rest);
        const long = model.findIndex(line => line.length > maxLength);
        const { chunks, ending } = await runAndCancel([source], ([text]) => lines({ maxLength })(text, strategy), []);
        if (long < 0) assert.deepEqual([chunks, ending], [model, source.ending]);
        else assert.deepEqual([chunks, ending.name], [model.slice(0, long), 'RangeError']);
      }
    },
  );

  /** Several sources that close, or of which one fails at any point. */
  function* everyFailure(timings) {
    const endings = timings.map((gaps, n) =>
      everyEnding(
        gaps,
        upTo(gaps.length).map(index => `${n}.${index}`),
      ),
    );
    const closing = endings.map(([closes]) => closes);
    yield closing;
    for (const [n, [, ...fails]] of endings.entries()) yield* fails.map(source => closing.with(n, source));
  }
  const several = { timings: fc.array(gaps(3), { minLength: 1, maxLength: 3 }), pauses: gaps(6) };

  property('concat() gives each source in turn, up to the one that fails', 15, several, async ({ timings, pauses }) => {
    for (const sources of everyFailure(timings)) {
      const { chunks, ending, cancels } = await runAndCancel(sources, streams => concat(...streams), pauses);
      const failed = sources.findIndex(source => source.ending === failure);
      const reached = failed < 0 ? sources : sources.slice(0, failed + 1);
      assert.deepEqual([chunks, ending], [reached.flatMap(source => source.chunks), reached.at(-1).ending]);
      assert.deepEqual(
        cancels,
        sources.map((_, n) => (n < reached.length ? [] : [failure])),
      );
    }
  });

  property(
    'merge() gives every chunk that it has read, in order for each source',
    15,
    several,
    async ({ timings, pauses }) => {
      for (const sources of everyFailure(timings)) {
        const { chunks, ending, given, cancels } = await runAndCancel(sources, streams => merge(...streams), pauses);
        assert.equal(ending, sources.some(source => source.ending === failure) ? failure : 'closed');
        sources.forEach((source, n) => {
          assert.deepEqual(
            chunks.filter(chunk => chunk.startsWith(n)),
            source.chunks.slice(0, given[n]),
          );
          if (given[n] < source.chunks.length) assert.deepEqual(cancels[n], [failure]);
        });
      }
    },
  );

  it('a cancel reaches every source with its reason', async () => {
    const sources = upTo(3).map(() => ({ chunks: upTo(9), gaps: [], ending: 'closed' }));
    for (const join of [merge, concat]) {
      const { cancels } = await run(sources, streams => join(...streams), { pauses: [], cancelAt: 2 });
      assert.deepEqual(cancels, [[REASON], [REASON], [REASON]]);
    }
  });
});
