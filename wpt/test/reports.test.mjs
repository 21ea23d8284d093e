import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { folderWith, runKit, suiteOf } from './helpers.mjs';

const MARKUP = '</span><img src=x onerror="alert(1)"> &amp; \x1b[2J';

describe('millrace-conformance: reports', function () {
  this.timeout(120_000);
  let run, folder;
  before(async () => {
    const text = JSON.stringify(MARKUP);
    run = await runKit(suiteOf({ a: `test(() => {}, "good"); test(() => { throw new Error(${text}); }, ${text});` }));
    folder = folderWith({ 'node.json': JSON.stringify(run.report), 'other.json': '{"tests": {}}' });
  });

  it('writes the wptreport format', () => {
    const { run_info, time_start, time_end, results } = run.report;
    assert.deepEqual([run_info.product, run_info.browser_version], ['node.js', process.versions.node]);
    assert.ok(time_start > 0 && time_end >= time_start);
    const subtests = [
      { name: 'good', status: 'PASS', message: null },
      { name: MARKUP, status: 'FAIL', message: MARKUP },
    ];
    const [{ duration }] = results;
    assert.deepEqual(results, [{ test: '/streams/a.any.html', status: 'OK', message: null, duration, subtests }]);
  });

  it('keeps escape sequences off the terminal', () => {
    assert.ok(!run.output.includes('\x1b'));
    assert.ok(run.output.includes('\\x1b[2J'));
  });

  it('shows progress on a terminal, and nowhere else', async () => {
    const terminal = join(folderWith({ 'tty.cjs': 'process.stderr.isTTY = true;' }), 'tty.cjs');
    const suite = suiteOf({ a: 'test(() => {}, "a");', b: 'test(() => {}, "b");' });
    const { output } = await runKit([...suite, '--jobs', '1'], { env: { NODE_OPTIONS: `--require "${terminal}"` } });
    assert.ok(output.includes('\r\x1b[K1/2 /streams/a.any.html'), output);
    assert.ok(!run.output.includes('\r'));
  });

  it('draws a matrix of an earlier report and a new run, in which names and messages stay text', async () => {
    const html = join(folder, 'matrix.html');
    await runKit([
      ...suiteOf({ a: 'test(() => {}, "good");' }),
      '--engine',
      'node',
      '--compare',
      join(folder, 'node.json'),
      '--html',
      html,
    ]);
    const { JSDOM } = createRequire(import.meta.url)('jsdom');
    const { document } = new JSDOM(readFileSync(html, 'utf8')).window;
    assert.equal(document.querySelector('script, img, link, [src], [href]'), null);
    const rows = [...document.querySelectorAll('details .row')].map(row =>
      [...row.children].map(cell => cell.textContent),
    );
    assert.deepEqual(rows, [
      ['/streams/a.any.html', '1/2', '1/1'],
      ['good', 'PASS', 'PASS'],
      [`${MARKUP}node ${process.versions.node}: ${MARKUP}`, 'FAIL', '–'],
    ]);
  });

  it('names the package that --impl belongs to, and its version', async () => {
    const library = folderWith({
      'package.json': '{ "name": "my-streams", "version": "1.2.3" }',
      'esm/package.json': '{ "type": "module" }',
      'esm/index.js': 'export class ReadableStream {}',
    });
    const args = [...suiteOf({ a: 'test(() => {}, "good");' }), '--impl', join(library, 'esm/index.js')];
    const { output, report } = await runKit(args);
    assert.match(output, /^node \S+ with index\.js \(my-streams 1\.2\.3\)$/m);
    assert.deepEqual(report.millrace.library, { name: 'my-streams', version: '1.2.3' });
    const stored = folderWith({ 'report.json': JSON.stringify(report) });
    await runKit(['--compare', join(stored, 'report.json'), '--html', join(stored, 'matrix.html')]);
    assert.match(readFileSync(join(stored, 'matrix.html'), 'utf8'), /index\.js \(my-streams 1\.2\.3\)/);
  });

  it('refuses to compare what is not a report', async () => {
    const { code, output } = await runKit(['--compare', join(folder, 'other.json'), '--html', join(folder, 'x.html')]);
    assert.match(output, /other\.json is not a report/);
    assert.equal(code, 2);
  });
});
