import { RIVALS, speedUp } from './report.mjs';

const COLOURS = ['#c2570c', '#1d6fb8'];
const [LEFT, TOP, PLOT_WIDTH, ROW_HEIGHT] = [160, 64, 540, 28];
const escape = text => text.replace(/[&<>]/g, character => `&#${character.charCodeAt(0)};`);
const text = (x, y, content, attributes = '') => `<text x="${x}" y="${y}" ${attributes}>${escape(content)}</text>`;

/** A bar chart, as SVG, of one runtime's speed-ups with default strategies. */
export function drawChart({ label, rows: allRows }) {
  const rows = allRows.filter(({ highWaterMark }) => !highWaterMark);
  const longest = Math.ceil(Math.max(1, ...rows.flatMap(row => RIVALS.map(rival => speedUp(row, rival) ?? 0))));
  const x = ratio => Math.round(LEFT + (ratio / longest) * PLOT_WIDTH);
  const bottom = TOP + rows.length * ROW_HEIGHT;
  const legend = RIVALS.flatMap((rival, index) => [
    `<rect x="${LEFT + index * 220}" y="36" width="11" height="11" fill="${COLOURS[index]}"/>`,
    text(LEFT + index * 220 + 16, 46, `against ${rival}`),
  ]);
  const bars = rows.flatMap((row, rowIndex) => {
    const y = TOP + rowIndex * ROW_HEIGHT;
    const pair = RIVALS.flatMap((rival, index) => {
      const ratio = speedUp(row, rival);
      if (!ratio) return [];
      return [
        `<rect x="${LEFT}" y="${y + index * 11}" width="${x(ratio) - LEFT}" height="10" fill="${COLOURS[index]}"/>`,
        text(x(Math.max(ratio, 1)) + 4, y + index * 11 + 9, `${ratio.toFixed(1)}×`, 'font-size="10"'),
      ];
    });
    return [text(LEFT - 8, y + 15, row.name, 'text-anchor="end"'), ...pair];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="760" height="${bottom + 28}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LEFT, 22, `How many times as fast millrace is on ${label}`, 'font-size="15" font-weight="bold"'),
    ...legend,
    ...bars,
    `<path d="M${x(1)} ${TOP - 6}V${bottom}" stroke="#222" stroke-dasharray="3 3"/>`,
    text(x(1), bottom + 14, 'same speed', 'text-anchor="middle"'),
    '</svg>\n',
  ].join('\n');
}
