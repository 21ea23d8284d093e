import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { footprintTable } from './footprint.mjs';
import { aligned, replaceSection } from './markdown.mjs';
import { backlogTable, idleHeapTable, steadyHeapTable } from './memory/measure.mjs';
import { missingRuntime, root } from './runtimes.mjs';
import { drawChart } from './speed/chart.mjs';
import { measureSpeed } from './speed/measure.mjs';
import { cellTables, summaryTable } from './speed/report.mjs';

const CHOICES = {
  only: ['speed', 'memory', 'scale', 'footprint'],
  runtimes: ['node', 'node26', 'bun', 'deno', 'chromium'],
  implementations: ['millrace', 'web-streams-polyfill', 'built-in', 'fast-webstreams', 'promises'],
};

const USAGE = `Usage: npm run bench -- [options]
${Object.entries(CHOICES)
  .map(([flag, choices]) => `  --${`${flag} A,B`.padEnd(22)}some of ${choices.join(', ')}`)
  .join('\n')}
  --filter PATTERN        only workloads whose names match
  --rounds N              processes per cell (3)
  --milliseconds N        the length of each of a process's ten timing windows (100)
  --write                 put the results in docs/performance.md`;

function parseOptions() {
  const strings = [...Object.keys(CHOICES), 'filter', 'rounds', 'milliseconds'].map(flag => [flag, { type: 'string' }]);
  const { values } = parseArgs({ options: { ...Object.fromEntries(strings), write: { type: 'boolean' } } });
  const options = { filter: values.filter ?? '', write: values.write };
  for (const [flag, choices] of Object.entries(CHOICES)) {
    options[flag] = values[flag]?.split(',') ?? choices;
    const unknown = options[flag].find(name => !choices.includes(name));
    if (unknown !== undefined) throw new Error(`--${flag} has no choice "${unknown}".`);
  }
  for (const [flag, fallback] of Object.entries({ rounds: 3, milliseconds: 100 })) {
    options[flag] = Number(values[flag] ?? fallback);
    if (!(options[flag] >= 1)) throw new Error(`--${flag} must be a number, 1 or more.`);
  }
  if (values.write && (values.filter || values.runtimes || values.implementations)) {
    throw new Error('--write publishes every cell, so leave out --filter, --runtimes and --implementations.');
  }
  return options;
}

let options;
try {
  options = parseOptions();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}

async function report(section, markdown) {
  console.log(await aligned(markdown));
  if (options.write) await replaceSection(`${root}docs/performance.md`, section, markdown);
}

const newestNode = missingRuntime('node26') ? 'node' : 'node26';

if (options.only.includes('speed')) {
  const results = await measureSpeed(options);
  await report('cells', cellTables(results));
  await report('summary', summaryTable(results));
  const charted = results.find(({ runtime }) => runtime === newestNode);
  if (options.write) writeFileSync(`${root}docs/performance.svg`, drawChart(charted));
}
if (options.only.includes('memory')) await report('idle-heap', await idleHeapTable(newestNode));
if (options.only.includes('scale')) {
  await report('backlogs', await backlogTable(newestNode, options.rounds));
  await report('steady-heap', await steadyHeapTable(newestNode));
}
if (options.only.includes('footprint')) await report('footprint', await footprintTable(newestNode));
