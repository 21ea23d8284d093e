import { timesAsFast } from '../markdown.mjs';
import { speedUp } from '../statistics.mjs';

const [FASTER, SLOWER] = ['#1d6fb8', '#c2570c'];
const [LEFT, TOP, COLUMN_WIDTH, ROW_HEIGHT, LABEL_WIDTH] = [130, 72, 116, 22, 44];
const escape = text => text.replace(/[&<>]/g, character => `&#${character.charCodeAt(0)};`);
const text = (x, y, content, attributes = '') => `<text x="${x}" y="${y}" ${attributes}>${escape(content)}</text>`;

/** A bar chart, as SVG, of the replace script against the bare host: a row for each job, and a column for each host. */
export function drawChart(results) {
  const hosts = Object.values(results);
  const jobs = [...new Set(hosts.flatMap(({ rows }) => rows.map(({ name }) => name)))];
  const doublings = hosts.flatMap(({ rows }) => rows.map(row => Math.log2(speedUp(row, 'replace', 'bare') ?? 1)));
  const [least, most] = [Math.min(0, ...doublings), Math.max(1, ...doublings)];
  const pixelsPerDoubling = (COLUMN_WIDTH - LABEL_WIDTH - 8) / (most - least);
  const top = job => TOP + jobs.indexOf(job) * ROW_HEIGHT;
  const bottom = TOP + jobs.length * ROW_HEIGHT;

  function bar(row, axis) {
    const ratio = speedUp(row, 'replace', 'bare');
    const y = top(row.name);
    if (!ratio) return [text(axis + 4, y + 14, 'broken', `fill="${SLOWER}"`)];
    const length = Math.round(Math.log2(ratio) * pixelsPerDoubling);
    const fill = ratio < 1 ? SLOWER : FASTER;
    return [
      `<rect x="${axis + Math.min(length, 0)}" y="${y + 3}" width="${Math.abs(length)}" height="14" fill="${fill}"/>`,
      text(axis + Math.max(length, 0) + 4, y + 14, timesAsFast(ratio), 'font-size="11"'),
    ];
  }

  const columns = hosts.flatMap(({ label, rows }, column) => {
    const left = LEFT + column * COLUMN_WIDTH;
    const axis = Math.round(left - least * pixelsPerDoubling);
    return [
      text(left, TOP - 10, label, 'font-weight="bold"'),
      ...rows.flatMap(row => bar(row, axis)),
      `<path d="M${axis} ${TOP}V${bottom}" stroke="#222"/>`,
    ];
  });
  const width = Math.max(560, LEFT + hosts.length * COLUMN_WIDTH);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${bottom + 12}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(12, 22, 'How many times as fast a job is with the replace script', 'font-size="15" font-weight="bold"'),
    text(12, 40, 'The line is the bare host, and the scale is logarithmic.'),
    ...jobs.map(job => text(LEFT - 10, top(job) + 14, job, 'text-anchor="end"')),
    ...columns,
    '</svg>\n',
  ].join('\n');
}
