import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { BROWSERS, missingBrowser } from 'millrace-conformance/browsers';
import { aligned, replaceSection } from '../markdown.mjs';
import { rewriteReadme } from '../readme.mjs';
import { missingRuntime, root } from '../runtimes.mjs';
import { measureBroadcast } from './broadcast/measure.mjs';
import { measureBufferedWriter } from './buffered-writer/measure.mjs';
import { measureIdle } from './idle/measure.mjs';
import { measureLines } from './lines/measure.mjs';
import { measureMaps } from './maps/measure.mjs';
import { measureNDJSON } from './ndjson/measure.mjs';
import { measureTimeSlicing } from './time-slicing/measure.mjs';

/** Each name is also that of the markers in docs/performance.md. */
const BENCHMARKS = {
  ndjson: measureNDJSON,
  maps: measureMaps,
  lines: measureLines,
  broadcast: measureBroadcast,
  'buffered-writer': measureBufferedWriter,
  'time-slicing': measureTimeSlicing,
  idle: measureIdle,
};
const CHOICES = { only: Object.keys(BENCHMARKS), runtimes: ['node', 'node26', ...BROWSERS] };

const USAGE = `Usage: node bench/extensions/run.mjs [options]
  --only A,B       some of ${CHOICES.only.join(', ')}
  --runtimes A,B   some of ${CHOICES.runtimes.join(', ')}; ndjson and idle use each,
                   time-slicing the first three, maps both Nodes, and the others the newest Node
  --rounds N       runs of each writer (3); time-slicing, idle and lines make 2N + 1 rounds, maps 5N and ndjson 7N
  --write          put the results in docs/performance.md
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
  const { markdown, misses } = await BENCHMARKS[name](options);
  console.log(await aligned(markdown));
  if (options.write) await replaceSection(`${root}docs/performance.md`, name, `${markdown}\n\n${hardware}`);
  for (const miss of misses) console.error(`MISSED: ${miss}`);
  if (misses.length) process.exitCode = 1;
}
if (options.write) await rewriteReadme(root);
console.log(hardware);
