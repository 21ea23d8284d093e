import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jobCells, jobSummary } from '../../bench/jobs/report.mjs';
import { readTable } from '../../bench/markdown.mjs';
import { parseOptions } from '../../bench/options.mjs';
import { rewriteDocs, storeResults } from '../../bench/results.mjs';
import { root } from '../../bench/runtimes.mjs';
import { speedSummary } from '../../bench/speed/report.mjs';
import { speedUp, summarise } from '../../bench/statistics.mjs';

const cell = times => (Array.isArray(times) ? { times } : { broken: times });
const row = (name, cells) => ({
  name,
  cells: Object.fromEntries(Object.entries(cells).map(([contender, times]) => [contender, cell(times)])),
});
const rows = [row('quick', { bare: [8], replace: [1] }), row('slow', { bare: [1], replace: [2] })];
const withBroken = [...rows, row('zip', { bare: [1], replace: 'wrong result' })];

describe("the benchmark's statistic", () => {
  it("is the median of the rounds' ratios", () => {
    // The ratio of the medians would be 20, that of the fastest rounds 1, and the mean of the ratios 14.
    assert.equal(speedUp(row('job', { bare: [1, 40, 20], replace: [1, 1, 10] }), 'replace', 'bare'), 2);
  });

  it('gives the geometric mean and the worst job, and names the jobs that broke', () => {
    const { mean, worst, broken } = summarise(withBroken, 'replace', 'bare');
    assert.equal(mean.toFixed(9), '2.000000000');
    assert.deepEqual(worst, { name: 'slow', ratio: 0.5 });
    assert.deepEqual(broken, ['zip']);
  });

  it('never shows a mean without saying that jobs broke', () => {
    const results = { node: { label: 'Node', rows }, bun: { label: 'Bun', rows: withBroken } };
    assert.deepEqual(jobSummary(results).split('\n').slice(2), [
      '| Node | 2.00×; 0.50× |',
      '| Bun | 2.00×, 1 broken |',
    ]);
  });

  it('compares two builds with each other when the bare host is left out', () => {
    const host = { label: 'Node', rows: [row('zip', { replace: [3], other: [2] })] };
    assert.match(jobCells(host), /\| zip \| 3.00 \| 2.00 \(1.50×\) \|/);
  });

  it('says how many times as fast millrace is in the workloads', () => {
    const compared = [row('tee', { millrace: [2], rival: [1] }), row('1 transform', { millrace: [1], rival: [8] })];
    const summary = speedSummary({ node: { label: 'Node', rows: compared } });
    assert.equal(summary.split('\n')[2], '| Node, rival | 2.00× | 8.00× | 1 of 2 | 0.50× (tee) |');
  });
});

describe("the benchmark's stored results", () => {
  const PUBLISHED = ['README.md', 'docs/performance.md', 'docs/performance.svg'];
  let project;
  const read = (file, folder = project) => readFileSync(join(folder, file), 'utf8');
  const stored = () => JSON.parse(read('bench/results.json'));

  beforeEach(() => {
    project = mkdtempSync(join(tmpdir(), 'millrace-bench-'));
    for (const file of [...PUBLISHED, 'bench/results.json', '.prettierrc.json'])
      cpSync(join(root, file), join(project, file));
  });
  afterEach(() => rmSync(project, { recursive: true }));

  it('are what the docs show (if not, run "npm run bench -- --rewrite")', async () => {
    await rewriteDocs(project);
    for (const file of PUBLISHED) assert.equal(read(file, root), read(file));
  });

  it('keep the hosts and sections that a run did not measure', async () => {
    await storeResults(project, 'jobs', { node: { label: 'Old Node', rows }, bun: { label: 'Bun', rows } });
    const before = stored();
    await storeResults(project, 'jobs', { node: { label: 'New Node', rows: withBroken } });
    const after = stored();
    assert.deepEqual(after.jobs.node.rows, withBroken);
    assert.deepEqual({ ...after, jobs: { ...after.jobs, node: before.jobs.node } }, before);
  });

  it('fill the page and the chart, and leave a README that has no markers', async () => {
    await storeResults(project, 'jobs', { node: { label: 'Node <0>', rows: withBroken } });
    writeFileSync(join(project, 'README.md'), 'No markers\n');
    await rewriteDocs(project);
    assert.equal(read('README.md'), 'No markers\n');
    assert.match(read('docs/performance.md'), /\| Node <0> [ |]+2.00×, 1 broken/);
    assert.match(read('docs/performance.svg'), /Node &#60;0&#62;[^]*8.00×[^]*0.50×[^]*broken/);
  });

  it("give the README's entry points their sizes, and refuse one that was not measured", async () => {
    const sizes = [
      ['`a`', '1.0'],
      ['`b`, alone', '2.0'],
      ['`b`, in all', '30.0'],
    ];
    const listing = name =>
      `<!-- entries -->\n| Load | For | Size |\n|-|-|-|\n| \`a\` | x | 9 |\n| ${name} | y | |\n<!-- /entries -->`;
    await storeResults(project, 'sizes', { header: ['', 'kB'], rows: sizes });
    writeFileSync(join(project, 'README.md'), listing('`b`'));
    await rewriteDocs(project);
    assert.deepEqual(readTable(join(project, 'README.md'), 'entries').rows, [
      ['`a`', 'x', '1.0 kB'],
      ['`b`', 'y', '2.0 to 30.0 kB'],
    ]);

    writeFileSync(join(project, 'README.md'), listing('`c`'));
    await assert.rejects(rewriteDocs(project), /no size for `c`/);
  });
});

describe("the benchmark's options", () => {
  it('take the released flags', () => {
    const args = '--only speed --runtimes node,chromium --implementations promises --filter pipeTo --rounds 2';
    const { only, runtimes, implementations, rounds } = parseOptions(`${args} --milliseconds 5`.split(' '));
    assert.deepEqual([only, runtimes, implementations, rounds], [['speed'], ['node', 'chromium'], ['promises'], 2]);
  });

  for (const [args, message] of Object.entries({
    '--contenders nobody': /--contenders has no choice "nobody"/,
    '--only jobs --filter pipeTo': /matches none of: React page/,
    '--rounds none': /--rounds must be a number/,
    '--compare no-such-folder': /no-such-folder does not exist/,
    '--profile out --runtimes bun': /only in Node/,
    '--write --filter zip': /leave out --filter/,
  })) {
    it(`refuse ${args}`, () => assert.throws(() => parseOptions(args.split(' ')), message));
  }
});
