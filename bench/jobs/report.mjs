import { cellTable, contendersIn } from '../contest/report.mjs';
import { table, timesAsFast } from '../markdown.mjs';
import { median, speedUp, summarise } from '../statistics.mjs';

const HEADINGS = { control: 'bare again', default: 'default script', replace: 'replace script' };

function meanText(rows, contender) {
  const { mean, broken } = summarise(rows, contender, 'bare');
  if (!mean) return broken.length ? 'broken' : '';
  return broken.length ? `${timesAsFast(mean)}, ${broken.length} broken` : timesAsFast(mean);
}

function worstText(rows, contender) {
  const { worst, broken } = summarise(rows, contender, 'bare');
  if (broken.length) return `broken (${broken.join(', ')})`;
  return worst ? `${timesAsFast(worst.ratio)} (${worst.name})` : '';
}

export function jobCells(host) {
  return cellTable(host, 'ms a run', (row, contender) => {
    const time = median(row.cells[contender].times).toFixed(2);
    const ratio = contender !== 'bare' && speedUp(row, contender, 'bare');
    return ratio ? `${time} (${timesAsFast(ratio)})` : time;
  });
}

/** Each contender's geometric mean on each host and, where no job broke, its worst job. */
export function jobSummary(results) {
  const hosts = Object.values(results);
  const contenders = contendersIn(hosts.flatMap(({ rows }) => rows)).filter(name => name !== 'bare');
  const text = (rows, contender) => {
    const { worst, broken } = summarise(rows, contender, 'bare');
    return meanText(rows, contender) + (worst && !broken.length ? `; ${timesAsFast(worst.ratio)}` : '');
  };
  return table(
    ['mean; worst job', ...contenders.map(name => HEADINGS[name] ?? name)],
    hosts.map(({ label, rows }) => [label, ...contenders.map(name => text(rows, name))]),
  );
}

export function headline(results) {
  return table(
    ['Speed against the bare host', 'Replace script', 'Its worst job', 'Default script'],
    Object.values(results).map(({ label, rows }) => [
      label,
      meanText(rows, 'replace'),
      worstText(rows, 'replace'),
      meanText(rows, 'default'),
    ]),
  );
}
