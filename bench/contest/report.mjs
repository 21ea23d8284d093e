import { table } from '../markdown.mjs';

export const contendersIn = rows => [...new Set(rows.flatMap(({ cells }) => Object.keys(cells)))];

/** A table of one host's cells, where `describe(row, contender)` gives the text of a cell that has times. */
export function cellTable({ label, rows }, unit, describe) {
  const columns = contendersIn(rows);
  const text = (row, name) => (row.cells[name]?.times ? describe(row, name) : row.cells[name] ? 'broken' : '');
  return table(
    [`${label}, ${unit}`, ...columns],
    rows.map(row => [row.name, ...columns.map(name => text(row, name))]),
  );
}

/** Each broken cell, as `{ contender, message }`. */
export function breakages(results) {
  return Object.values(results).flatMap(({ label, rows }) =>
    rows.flatMap(({ name, cells }) =>
      Object.entries(cells)
        .filter(([, cell]) => cell.broken)
        .map(([contender, { broken }]) => ({
          contender,
          message: `${label}, ${name}, ${contender}: ${broken.split('\n')[0].slice(0, 160)}`,
        })),
    ),
  );
}
