// The README's figures are copies of some in docs/performance.md.

import { join } from 'node:path';
import { readTable, replaceSection, table } from './markdown.mjs';

const NDJSON_COLUMNS = ['Host', 'Operators', '`TransformStream`s'];

/** An entry point with several rows, from the least that it costs to the most, gets a range. */
function costOf(entryPoint, sizes) {
  const figures = sizes.rows.filter(([name]) => name.split(',')[0] === entryPoint).map(([, size]) => size);
  if (!figures.length)
    throw new Error(`docs/performance.md has no size for ${entryPoint}: add it in bench/footprint.mjs.`);
  return `${[...new Set([figures[0], figures.at(-1)])].join(' to ')} kB`;
}

/** Only the last column is written. The others are the README's own. */
function withCosts({ header, rows }, sizes) {
  const costed = rows.map(cells => [...cells.slice(0, -1), costOf(cells[0], sizes)]);
  return table(header, costed, header.length - 1);
}

function columnsOf({ header, rows }, names) {
  const missing = names.find(name => !header.includes(name));
  if (missing) throw new Error(`docs/performance.md has no column "${missing}": rename it in bench/readme.mjs too.`);
  return table(
    names,
    rows.map(cells => names.map(name => cells[header.indexOf(name)])),
  );
}

export async function rewriteReadme(project) {
  const [readme, page] = ['README.md', 'docs/performance.md'].map(file => join(project, file));
  async function copy(name, source, rewrite) {
    const [ours, theirs] = [readTable(readme, name), readTable(page, source)];
    if (ours && theirs) await replaceSection(readme, name, rewrite(ours, theirs));
  }
  await copy('entries', 'sizes', withCosts);
  await copy('ndjson-brief', 'ndjson', (_, ndjson) => columnsOf(ndjson, NDJSON_COLUMNS));
}
