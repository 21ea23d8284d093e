// bench/results.json holds every published cell of `npm run bench`. The docs' tables and chart are made from it.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { drawChart } from './jobs/chart.mjs';
import { jobSummary } from './jobs/report.mjs';
import { replaceSection, table } from './markdown.mjs';
import { rewriteReadme } from './readme.mjs';
import { RUNTIMES } from './runtimes.mjs';
import { speedSummary } from './speed/report.mjs';

const RESULTS = 'bench/results.json';
const CHART = '![How many times as fast each job is with the replace script](performance.svg)';

/** These have a part for each runtime. Any other section is one table, `{ header, rows }`. */
const SUMMARIES = { jobs: results => `${jobSummary(results)}\n\n${CHART}`, speed: speedSummary };

function readResults(project) {
  const file = join(project, RESULTS);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/** Replaces one section of the stored results or, where it has a part for each runtime, the parts that were measured. */
export async function storeResults(project, section, measured) {
  const stored = readResults(project);
  const machine = `${availableParallelism()} cores of ${cpus()[0].model.trim()}, ${process.platform} ${process.arch}`;
  const stamped = part => part && { machine, date: new Date().toISOString().slice(0, 10), ...part };
  const partOf = runtime => [runtime, stamped(measured[runtime]) ?? stored[section]?.[runtime]];
  stored[section] = section in SUMMARIES ? Object.fromEntries(RUNTIMES.map(partOf)) : stamped(measured);
  const file = join(project, RESULTS);
  writeFileSync(file, await format(JSON.stringify(stored), { ...(await resolveConfig(file)), parser: 'json' }));
}

export async function rewriteDocs(project) {
  const stored = readResults(project);
  const page = join(project, 'docs/performance.md');
  const machines = new Set();
  for (const [section, results] of Object.entries(stored)) {
    const summary = SUMMARIES[section];
    await replaceSection(page, section, summary ? summary(results) : table(results.header, results.rows));
    for (const { machine } of summary ? Object.values(results) : [results]) machines.add(machine);
  }
  if (machines.size) await replaceSection(page, 'machine', `Measured on ${[...machines].join('; and on ')}.`);
  if (stored.jobs) writeFileSync(join(project, 'docs/performance.svg'), drawChart(stored.jobs));
  await rewriteReadme(project);
}
