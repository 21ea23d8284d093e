import { table, timesAsFast, wholeNumber } from '../../markdown.mjs';
import { runScript, runtimeLabel } from '../../runtimes.mjs';
import { median } from '../../statistics.mjs';

const CONSUMERS = ['read()', 'pipeTo()'];
const COMPARISONS = [
  { title: 'Against `TransformStream`s', subject: 'map', baseline: 'transforms', least: 1 },
  { title: 'Against web-streams-extensions', subject: 'map', baseline: 'theirs', least: 2 },
  { title: 'The same, both on built-in streams', subject: 'mapOnNative', baseline: 'theirs', least: 1 },
];

export async function measureMaps({ runtimes, rounds }) {
  const script = new URL('process.mjs', import.meta.url);
  const rows = [];
  const misses = [];
  for (const runtime of runtimes.filter(name => name.startsWith('node'))) {
    for (const consumer of CONSUMERS) {
      const name = `${await runtimeLabel(runtime)}, \`${consumer}\``;
      const times = await runScript(runtime, script, { consumer, rounds: rounds * 5 }, { timeout: 600_000 });
      const ratios = COMPARISONS.map(({ title, subject, baseline, least }) => {
        const ratio = median(times[subject].map((time, round) => times[baseline][round] / time));
        if (ratio < least) misses.push(`Three maps, ${name}: "${title}" is under ${least}×`);
        return timesAsFast(ratio);
      });
      rows.push([name, `${wholeNumber(median(times.map))} ns`, ...ratios]);
    }
  }
  return { markdown: table(['Host and consumer', 'A chunk', ...COMPARISONS.map(({ title }) => title)], rows), misses };
}
