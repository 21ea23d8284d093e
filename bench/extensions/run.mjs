import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { BROWSERS, missingBrowser } from 'millrace-conformance/browsers';
import { aligned, replaceSection } from '../markdown.mjs';
import { missingRuntime, root } from '../runtimes.mjs';
import { measureBroadcast } from './broadcast/measure.mjs';
import { measureBufferedWriter } from './buffered-writer/measure.mjs';
import { measureIdle } from './idle/measure.mjs';
import { measureLines } from './lines/measure.mjs';
import { measureMaps } from './maps/measure.mjs';
import { measureTimeSlicing } from './time-slicing/measure.mjs';

/** Each name is also that of the markers in its page. */
const BENCHMARKS = {
  'time-slicing': { measure: measureTimeSlicing, page: 'scheduling' },
  idle: { measure: measureIdle, page: 'scheduling' },
  maps: { measure: measureMaps, page: 'operators' },
  lines: { measure: measureLines, page: 'operators' },
  broadcast: { measure: measureBroadcast, page: 'operators' },
  'buffered-writer': { measure: measureBufferedWriter, page: 'operators' },
};
const CHOICES = { only: Object.keys(BENCHMARKS), runtimes: ['node', 'node26', ...BROWSERS] };

const USAGE = `Usage: node bench/extensions/run.mjs [options]
  --only A,B       some of ${CHOICES.only.join(', ')}
  --runtimes A,B   some of ${CHOICES.runtimes.join(', ')}; idle uses each, time-slicing the first three,
                   maps both Nodes, and the others the newest Node
  --rounds N       runs of each writer (3); time-slicing, idle and lines make 2N + 1 rounds, and maps 5N
  --write          put the results in the pages under docs/
Exits with 1 if a target is missed.`;

function parseOptions() {
  const text = { type: 'string' };
  const { values } = parseArgs({ options: { only: text, runtimes: text, rounds: text, write: { type: 'boolean' } } });
  const rounds = Number(values.rounds ?? 3);
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds must be a whole number, 1 or more.');
  const [only, wanted] = Object.entries(CHOICES).map(([flag, choices]) =>
    (values[flag]?.split(',') ?? choices).map(name => {
      if (!choices.includes(name)) throw new Error(`--${flag} has no choice "${name}".`);
      return name;
    }),
  );
  const runtimes = wanted.filter(name => {
    const missing = BROWSERS.includes(name) ? missingBrowser(name) : missingRuntime(name);
    if (missing) console.error(`SKIPPED: ${missing}`);
    return !missing;
  });
  if (!runtimes.length) throw new Error('None of these runtimes is installed.');
  if (values.write && !CHOICES.runtimes.every(name => runtimes.includes(name))) {
    throw new Error('--write publishes every row, so it needs all the runtimes.');
  }
  return { only, runtimes, rounds, write: values.write, newestNode: runtimes.includes('node26') ? 'node26' : 'node' };
}

let options;
try {
  options = parseOptions();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}

const hardware = `Measured on ${availableParallelism()} cores of ${cpus()[0].model.trim()}, ${process.platform} ${process.arch}.`;

for (const name of options.only) {
  const { measure, page } = BENCHMARKS[name];
  const { markdown, misses } = await measure(options);
  console.log(await aligned(markdown));
  if (options.write) await replaceSection(`${root}docs/${page}.md`, name, `${markdown}\n\n${hardware}`);
  for (const miss of misses) console.error(`MISSED: ${miss}`);
  if (misses.length) process.exitCode = 1;
}
console.log(hardware);
