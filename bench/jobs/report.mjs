import { cellTable, contendersIn } from '../contest/report.mjs';
import { table, timesAsFast, wholeNumber } from '../markdown.mjs';
import { median, speedUp, summarise } from '../statistics.mjs';
import { REQUESTS } from './client.mjs';

const HEADINGS = { control: 'bare again', default: 'default script', replace: 'replace script' };

/** Without the bare host, as when two builds are compared, ratios are to the first contender. */
const baselineOf = rows => contendersIn(rows).find(name => name === 'bare') ?? contendersIn(rows)[0];

function meanText(rows, contender) {
  const { mean, broken } = summarise(rows, contender, baselineOf(rows));
  if (!mean) return broken.length ? 'broken' : '';
  return broken.length ? `${timesAsFast(mean)}, ${broken.length} broken` : timesAsFast(mean);
}

export function jobCells(host) {
  const baseline = baselineOf(host.rows);
  return cellTable(host, 'ms a run', (row, contender) => {
    const time = median(row.cells[contender].times);
    const figure = row.name === 'server' ? `${wholeNumber((REQUESTS * 1000) / time)} req/s` : time.toFixed(2);
    const ratio = contender !== baseline && speedUp(row, contender, baseline);
    return ratio ? `${figure} (${timesAsFast(ratio)})` : figure;
  });
}

/** Each contender's geometric mean on each host and, where no job broke, its worst job. */
export function jobSummary(results) {
  const hosts = Object.values(results);
  const allRows = hosts.flatMap(({ rows }) => rows);
  const contenders = contendersIn(allRows).filter(name => name !== baselineOf(allRows));
  const text = (rows, contender) => {
    const { worst, broken } = summarise(rows, contender, baselineOf(rows));
    return meanText(rows, contender) + (worst && !broken.length ? `; ${timesAsFast(worst.ratio)}` : '');
  };
  return table(
    ['mean; worst job', ...contenders.map(name => HEADINGS[name] ?? name)],
    hosts.map(({ label, rows }) => [label, ...contenders.map(name => text(rows, name))]),
  );
}
