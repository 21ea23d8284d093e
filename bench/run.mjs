import { breakages } from './contest/report.mjs';
import { footprintTable, sizeTable } from './footprint.mjs';
import { measureJobs } from './jobs/measure.mjs';
import { jobCells, jobSummary } from './jobs/report.mjs';
import { aligned, table } from './markdown.mjs';
import { backlogTable, idleHeapTable, steadyHeapTable } from './memory/measure.mjs';
import { USAGE, parseOptions } from './options.mjs';
import { rewriteDocs, storeResults } from './results.mjs';
import { missingRuntime, root } from './runtimes.mjs';
import { measureSpeed } from './speed/measure.mjs';
import { speedCells, speedSummary } from './speed/report.mjs';

/** If any other contender breaks, the run fails. */
const MAY_BREAK = ['web-streams-polyfill', 'fast-webstreams', 'built-in'];

let options;
try {
  options = { ...parseOptions(process.argv.slice(2)), onTask: console.error };
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}

async function publish(section, results) {
  if (!options.write) return;
  await storeResults(root, section, results);
  await rewriteDocs(root);
}

async function reportTable(section, results) {
  console.log(await aligned(table(results.header, results.rows)));
  await publish(section, results);
}

async function reportContest(section, results, cellsOf, summaryOf) {
  const hosts = Object.values(results);
  if (!hosts.length) return console.error(`SKIPPED: these options leave nothing to run in "${section}".`);
  console.log(await aligned([...hosts.map(cellsOf), summaryOf(results)].join('\n\n')));
  for (const { contender, message } of breakages(results)) {
    console.log(`BROKEN: ${message}`);
    if (!MAY_BREAK.includes(contender)) process.exitCode = 1;
  }
  await publish(section, results);
}

const newestNode = missingRuntime('node26') ? 'node' : 'node26';

const BENCHMARKS = {
  jobs: async () => reportContest('jobs', await measureJobs(options), jobCells, jobSummary),
  speed: async () => reportContest('speed', await measureSpeed(options), speedCells, speedSummary),
  memory: async () => reportTable('idle-heap', await idleHeapTable(newestNode)),
  async scale() {
    await reportTable('backlogs', await backlogTable(newestNode, options.rounds ?? 3));
    await reportTable('steady-heap', await steadyHeapTable(newestNode));
  },
  async footprint() {
    await reportTable('sizes', await sizeTable());
    await reportTable('footprint', await footprintTable(newestNode));
  },
};

if (options.help) console.log(USAGE);
else if (options.rewrite) await rewriteDocs(root);
else for (const name of options.only) await BENCHMARKS[name]();
