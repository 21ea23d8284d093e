import { browserVersion } from 'millrace-conformance/browsers';
import { table } from '../../markdown.mjs';
import { runScript, runtimeLabel } from '../../runtimes.mjs';
import { median } from '../../statistics.mjs';

const CHUNK_MILLISECONDS = [1, 0.05];
/** Shares no factor with the budget or the timers, so that input lands all over a slice. */
const INPUT_MILLISECONDS = 13;
const LEAST_THROUGHPUT = 0.9;
const LONGEST_WAIT = 16;

function percentile99(values) {
  if (!values.length) throw new Error('Nothing arrived during the runs, so there is no wait to report.');
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * 0.99) - 1];
}

async function measureIn(runtime, rounds) {
  const kinds = runtime === 'chromium' ? ['millrace', 'built-in'] : ['millrace'];
  const cells = kinds.flatMap(streams =>
    CHUNK_MILLISECONDS.map(chunkMilliseconds => ({
      streams,
      chunkMilliseconds,
      rounds,
      inputMilliseconds: INPUT_MILLISECONDS,
    })),
  );
  const run = (name, script, input, flags) =>
    runScript(name, new URL(script, import.meta.url), input, { flags, timeout: 30_000 * (rounds + 2) });
  let results = [];
  let label;
  if (runtime === 'chromium') {
    label = `Chromium ${parseInt(await browserVersion('chromium'))}`;
    const flags = typeof WebSocket === 'function' ? [] : ['--experimental-websocket'];
    results = await run('node', 'chromium-process.mjs', cells, flags);
  } else {
    label = await runtimeLabel(runtime);
    for (const cell of cells) results.push(await run(runtime, 'node-process.mjs', cell));
  }
  return cells.map((cell, index) => ({ label, ...cell, ...results[index] }));
}

export async function measureTimeSlicing({ runtimes, rounds }) {
  const rows = [];
  const misses = [];
  for (const runtime of runtimes) {
    for (const { label, streams, chunkMilliseconds, unscheduled, sliced } of await measureIn(runtime, rounds * 2 + 1)) {
      const name = `${label}, ${streams} streams`;
      const throughput = median(sliced.times.map((time, round) => unscheduled.times[round] / time));
      const waits = [sliced.timerWaits, sliced.inputWaits, unscheduled.inputWaits].map(percentile99);
      const figures = waits.map(wait => `${wait.toFixed(wait < 100 ? 1 : 0)} ms`);
      rows.push([name, `${chunkMilliseconds} ms`, `${(throughput * 100).toFixed(1)}%`, ...figures]);
      const miss = what => misses.push(`Time slicing, ${name}, ${chunkMilliseconds} ms a chunk: ${what}`);
      if (throughput < LEAST_THROUGHPUT) miss(`throughput is under ${LEAST_THROUGHPUT * 100}%`);
      if (Math.max(waits[0], waits[1]) >= LONGEST_WAIT) miss(`a wait is not under ${LONGEST_WAIT} ms`);
    }
  }
  const header = ['Host', 'Work a chunk', 'Throughput kept', 'Timer wait', 'Input wait', 'Input wait, unscheduled'];
  return { markdown: table(header, rows), misses };
}
