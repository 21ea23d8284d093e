import { table, wholeNumber } from '../markdown.mjs';
import { geometricMean, spread } from '../statistics.mjs';

export const RIVALS = ['web-streams-polyfill', 'built-in'];
const HEADINGS = { 'fast-webstreams': 'fast-webstreams (non-conformant)', promises: 'promises alone' };
const times = ratio => `${ratio.toFixed(ratio < 1.1 ? 2 : 1)}×`;

// A slow spell of the machine can outlast a process, and only ever adds time.
const fastest = ({ samples }) => Math.min(...samples);

/** How many times as fast millrace is; undefined if either has no figure. */
export function speedUp({ cells }, rival) {
  const isMeasured = cell => cell && !cell.error;
  if (!isMeasured(cells.millrace) || !isMeasured(cells[rival])) return undefined;
  return fastest(cells[rival]) / fastest(cells.millrace);
}

function cellText(row, implementation) {
  const cell = row.cells[implementation];
  if (!cell || cell.error) return cell?.error.slice(0, 30) ?? '';
  const figure = `${wholeNumber(fastest(cell))} +${Math.round(spread(cell.samples) * 100)}%`;
  const ratio = ['millrace', 'promises'].includes(implementation) ? undefined : speedUp(row, implementation);
  return ratio ? `${figure} (${times(ratio)})` : figure;
}

export function cellTables(results) {
  return results
    .map(({ label, rows }) => {
      const columns = [...new Set(rows.flatMap(({ cells }) => Object.keys(cells)))];
      const header = ['ns per chunk', ...columns.map(name => HEADINGS[name] ?? name)];
      const body = rows.map(row => [row.name, ...columns.map(name => cellText(row, name))]);
      return `### ${label}\n\n${table(header, body)}`;
    })
    .join('\n\n');
}

export function summaryTable(results) {
  const lines = results.flatMap(({ label, rows }) =>
    RIVALS.flatMap(rival => {
      const compared = rows.map(row => ({ ...row, ratio: speedUp(row, rival) })).filter(({ ratio }) => ratio);
      if (!compared.length) return [];
      const mean = some => (some.length ? times(geometricMean(some.map(({ ratio }) => ratio))) : '');
      const worst = compared.reduce((a, b) => (b.ratio < a.ratio ? b : a));
      const piped = compared.filter(({ isPiped }) => isPiped);
      const slower = compared.filter(({ ratio }) => ratio < 1).length;
      return [
        [
          `${label}, ${rival}`,
          mean(compared),
          mean(piped),
          `${slower} of ${compared.length}`,
          `${times(worst.ratio)} (${worst.name})`,
        ],
      ];
    }),
  );
  return table(['millrace against', 'all workloads', 'pipes and transforms', 'slower in', 'worst'], lines);
}
