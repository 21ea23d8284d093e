import { cellTable, contendersIn } from '../contest/report.mjs';
import { table, timesAsFast, wholeNumber } from '../markdown.mjs';
import { median, speedUp, summarise } from '../statistics.mjs';
import { CHUNKS_PER_RUN } from './task.mjs';
import { workloads } from './workloads.mjs';

const isRival = name => !['millrace', 'promises'].includes(name);

export function speedCells(host) {
  return cellTable(host, 'ns a chunk', (row, name) => {
    const time = wholeNumber((median(row.cells[name].times) * 1e6) / CHUNKS_PER_RUN);
    const ratio = isRival(name) && speedUp(row, 'millrace', name);
    return ratio ? `${time} (${timesAsFast(ratio)})` : time;
  });
}

function summaryLine({ label, rows }, rival) {
  const { compared, mean, worst, broken } = summarise(rows, 'millrace', rival);
  if (!mean) return [];
  const pipedRows = rows.filter(({ name }) => workloads[name]?.isPiped);
  const piped = summarise(pipedRows, 'millrace', rival);
  const line = [
    `${label}, ${rival}`,
    timesAsFast(mean),
    piped.mean ? timesAsFast(piped.mean) : '',
    `${compared.filter(({ ratio }) => ratio < 1).length} of ${compared.length}`,
    broken.length ? `broken (${broken.join('; ')})` : `${timesAsFast(worst.ratio)} (${worst.name})`,
  ];
  return [line];
}

export function speedSummary(results) {
  return table(
    ['millrace against', 'all workloads', 'pipes and transforms', 'slower in', 'worst'],
    Object.values(results).flatMap(host =>
      contendersIn(host.rows)
        .filter(isRival)
        .flatMap(rival => summaryLine(host, rival)),
    ),
  );
}
