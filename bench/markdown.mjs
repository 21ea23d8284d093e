import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

export const wholeNumber = value => Math.round(value).toLocaleString('en-US');

export const timesAsFast = ratio => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;

/** A table whose first columns are text and whose others are figures. */
export function table(header, rows, textColumns = 1) {
  const rule = header.map((_, column) => (column >= textColumns ? '--:' : '---'));
  return [header, rule, ...rows].map(cells => `| ${cells.join(' | ')} |`).join('\n');
}

export const aligned = markdown => format(markdown, { parser: 'markdown' });

/** The cells of the first table between `<!-- name -->` and `<!-- /name -->`, or undefined if the file has none. */
export function readTable(file, name) {
  const section = readFileSync(file, 'utf8').split(`<!-- ${name} -->`)[1]?.split(`<!-- /${name} -->`)[0];
  const lines = section?.match(/^\|.*\|$(\n\|.*\|$)+/m)?.[0].split('\n');
  if (!lines) return undefined;
  const [header, , ...rows] = lines.map(line =>
    line
      .slice(1, -1)
      .split('|')
      .map(cell => cell.trim()),
  );
  return { header, rows };
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->`. */
export async function replaceSection(file, name, markdown) {
  const page = readFileSync(file, 'utf8');
  const [start, end] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  if (!page.includes(start) || !page.includes(end)) throw new Error(`${file} needs the markers ${start} and ${end}.`);
  const updated = `${page.slice(0, page.indexOf(start))}${start}\n\n${markdown}\n\n${page.slice(page.indexOf(end))}`;
  writeFileSync(file, await format(updated, { ...(await resolveConfig(file)), parser: 'markdown' }));
}
