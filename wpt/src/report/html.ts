// The engines × tests matrix: one file, with no script and nothing to fetch.
import { groupBy, implementationOf, labelOf, suiteOf, tally, type FileResult, type Run } from '../results.js';

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --good: #2da44e33; --some: #d4a72c44; --bad: #e5534b44; }
body { font: 14px/1.4 system-ui, sans-serif; margin: 1.5rem; min-width: calc(22rem + var(--engines) * 7.75rem); }
h1 { font-size: 1.4rem; margin: 0; }
h2 { font-size: 1.05rem; margin: 1.5rem 0 0.3rem; }
.row { display: grid; grid-template-columns: minmax(22rem, 1fr) repeat(var(--engines), 7.75rem); border-bottom: 1px solid var(--line); }
.row > * { padding: 0.2rem 0.4rem; overflow-wrap: anywhere; }
.row > * + * { text-align: center; font-variant-numeric: tabular-nums; border-left: 1px solid Canvas; }
.head { position: sticky; top: 0; background: Canvas; font-weight: 600; align-items: end; margin-top: 1rem; }
.head small { display: block; font-weight: 400; }
.total { font-weight: 600; }
summary { cursor: pointer; }
summary > :first-child::before { content: '▸ '; }
details[open] > summary > :first-child::before { content: '▾ '; }
details > div.row { font-size: 13px; }
details > div.row > :first-child { padding-left: 2rem; }
.message { display: block; white-space: pre-wrap; font: 12px/1.4 ui-monospace, monospace; opacity: 0.8; margin-top: 0.2rem; }
.good { background: var(--good); } .some { background: var(--some); } .bad { background: var(--bad); }
body:has(#failures:checked) .passing { display: none; }`;

function escape(text: string): string {
  return text.replace(/[&<>"']/g, character => `&#${character.charCodeAt(0)};`);
}

const NOT_RUN = '<span>–</span>';

function countCell(files: FileResult[]): string {
  if (files.length === 0) return NOT_RUN;
  const { passed, total, broken } = tally(files);
  const shade = passed === total && broken === 0 ? 'good' : passed * 2 > total ? 'some' : 'bad';
  return `<span class="${shade}">${passed}/${total}${broken > 0 ? ' ⚠' : ''}</span>`;
}

/** A subtest, or a file's own status, across the engines, with each distinct message once. */
function detailRow(name: string, results: ({ status: string; message: string } | undefined)[], runs: Run[]): string {
  const isGood = (status: string): boolean => status === 'PASS' || status === 'OK';
  const said = results.flatMap((result, i) => (result?.message ? [{ by: labelOf(runs[i]!), ...result }] : []));
  const messages = [...groupBy(said, ({ message }) => message)].map(
    ([message, group]) =>
      `<span class="message"><b>${escape(group.map(({ by }) => by).join(', '))}:</b> ${escape(message)}</span>`,
  );
  const cells = results.map(result =>
    result ? `<span class="${isGood(result.status) ? 'good' : 'bad'}">${escape(result.status)}</span>` : NOT_RUN,
  );
  const passing = results.every(result => !result || isGood(result.status)) ? ' passing' : '';
  return `<div class="row${passing}"><span>${escape(name)}${messages.join('')}</span>${cells.join('')}</div>`;
}

function fileRows(id: string, runs: Run[]): string {
  const files = runs.map(run => run.files.find(file => file.id === id));
  const names = new Set(files.flatMap(file => file?.subtests.map(subtest => subtest.name) ?? []));
  const { passed, total, broken } = tally(files.filter(file => file !== undefined));
  const counts = files.map(file => countCell(file ? [file] : []));
  return [
    `<details${passed === total && broken === 0 ? ' class="passing"' : ''}>`,
    `<summary class="row"><span>${escape(id)}</span>${counts.join('')}</summary>`,
    broken > 0 ? detailRow('(the whole file)', files, runs) : '',
    ...[...names].map(name =>
      detailRow(
        name,
        files.map(file => file?.subtests.find(subtest => subtest.name === name)),
        runs,
      ),
    ),
    '</details>',
  ].join('\n');
}

export function toHtml(runs: Run[]): string {
  const suites = [
    ...groupBy(
      runs.flatMap(run => run.files),
      suiteOf,
    ),
  ];
  const heads = runs.map(run => {
    const { engine, version } = run;
    const small = [version, implementationOf(run)].map(text => `<small>${escape(text)}</small>`);
    return `<span>${escape(engine)}${small.join('')}</span>`;
  });
  const totals = suites.map(([suite]) => {
    const counts = runs.map(run => countCell(run.files.filter(file => suiteOf(file) === suite)));
    return `<div class="row total"><span>${escape(suite)}</span>${counts.join('')}</div>`;
  });
  const sections = suites.flatMap(([suite, files]) => [
    `<h2>${escape(suite)}</h2>`,
    ...[...new Set(files.map(file => file.id))].sort().map(id => fileRows(id, runs)),
  ]);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Streams conformance</title>
<style>${STYLE}</style>
<body style="--engines: ${runs.length}">
<h1>Streams conformance</h1>
<p>Subtests passed. Open a file for its subtests and messages. ⚠ marks a file that crashed, hung or threw outside a test; – was not run.</p>
<label><input type="checkbox" id="failures"> Show only what fails somewhere</label>
<div class="row head"><span></span>${heads.join('')}</div>
${[...totals, ...sections].join('\n')}
</body>
</html>
`;
}
