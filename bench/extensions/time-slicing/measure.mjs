import { table } from '../../markdown.mjs';
import { median } from '../../statistics.mjs';
import { measureCells, percentile99 } from '../hosts/cells.mjs';

const CHUNK_MILLISECONDS = [1, 0.05];
const HOSTS = ['node', 'node26', 'chromium'];
const LEAST_THROUGHPUT = 0.9;
const LONGEST_WAIT = 16;

function cellsFor(runtime, rounds) {
  const kinds = runtime === 'chromium' ? ['millrace', 'built-in'] : ['millrace'];
  return kinds.flatMap(streams =>
    CHUNK_MILLISECONDS.map(chunkMilliseconds => ({ streams, chunkMilliseconds, rounds })),
  );
}

export async function measureTimeSlicing({ runtimes, rounds }) {
  const rows = [];
  const misses = [];
  for (const runtime of runtimes.filter(name => HOSTS.includes(name))) {
    const results = await measureCells('time-slicing', runtime, cellsFor(runtime, rounds * 2 + 1));
    for (const { label, streams, chunkMilliseconds, unscheduled, sliced } of results) {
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
