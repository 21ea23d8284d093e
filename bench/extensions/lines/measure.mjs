import { table, wholeNumber } from '../../markdown.mjs';
import { runScript, runtimeLabel } from '../../runtimes.mjs';
import { median } from '../../statistics.mjs';

const MEBIBYTES = [16, 64];
/** Linear time would give 4, and quadratic time 16. */
const MOST_GROWTH = 8;

export async function measureLines({ newestNode, rounds }) {
  const input = { lengths: MEBIBYTES, rounds: rounds * 2 + 1 };
  const times = (await runScript(newestNode, new URL('process.mjs', import.meta.url), input)).map(median);
  const rows = MEBIBYTES.map((length, index) => [`One line of ${length} MiB`, `${wholeNumber(times[index])} ms`]);
  const misses = times[1] / times[0] > MOST_GROWTH ? ['lines(): the time grows faster than the line'] : [];
  return { markdown: table([await runtimeLabel(newestNode), 'Time'], rows), misses };
}
