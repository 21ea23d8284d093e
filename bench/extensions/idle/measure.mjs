import { table, wholeNumber } from '../../markdown.mjs';
import { median } from '../../statistics.mjs';
import { measureCells, percentile99 } from '../hosts/cells.mjs';

const WITH_IDLE_CALLBACKS = ['chromium', 'firefox'];
const LEAST_RATE = 10_000;
/** In milliseconds: one slice, since where in a slice the slowest input lands is chance. */
const MOST_EXTRA_WAIT = 5;

export async function measureIdle({ runtimes, rounds }) {
  const rows = [];
  const misses = [];
  for (const runtime of runtimes) {
    const ways = WITH_IDLE_CALLBACKS.includes(runtime) ? [false, true] : [true];
    const cells = ways.map(isFallback => ({ streams: 'millrace', isFallback, rounds: rounds * 2 + 1 }));
    for (const { label, isFallback, idle, sliced } of await measureCells('idle', runtime, cells)) {
      const name = isFallback ? `${label}, fallback` : label;
      const rates = [idle, sliced].map(({ rates }) => median(rates));
      const waits = [idle, sliced].map(({ inputWaits }) => percentile99(inputWaits));
      rows.push([name, ...rates.map(wholeNumber), ...waits.map(wait => `${wait.toFixed(1)} ms`)]);
      if (rates[0] < LEAST_RATE) misses.push(`Idle, ${name}: under ${wholeNumber(LEAST_RATE)} chunks a second`);
      if (waits[0] > waits[1] + MOST_EXTRA_WAIT) misses.push(`Idle, ${name}: input waits longer than when sliced`);
    }
  }
  const header = ['Host', 'Chunks a second, idle', 'Time-sliced', 'Input wait, idle', 'Time-sliced'];
  return { markdown: table(header, rows), misses };
}
