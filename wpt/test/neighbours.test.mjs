import assert from 'node:assert/strict';
import { missingBrowser } from '../dist/browsers.js';
import { folderWith, installedEngine, runKit, testUnless } from './helpers.mjs';

const PASSES = 'test(() => {}, "passes");';
const NEIGHBOURS = {
  'fetch/api/response/a.any.js': PASSES,
  'FileAPI/blob/b.any.js': `// META: script=../support/Blob.js\n${PASSES}`,
  'FileAPI/support/Blob.js': '',
  'compression/c.any.js': PASSES,
  'encoding/streams/d.any.js': PASSES,
};

describe('millrace-conformance: the neighbours suite', function () {
  this.timeout(120_000);
  const run = (files, ...args) => runKit(['--suite', 'neighbours', ...args], { env: { WPT_DIR: folderWith(files) } });
  const without = (...paths) =>
    Object.fromEntries(Object.entries(NEIGHBOURS).filter(([path]) => !paths.includes(path)));

  it('runs its four folders, and needs nothing else', async () => {
    const { code, output, report } = await run({ ...NEIGHBOURS, 'encoding/other.any.js': PASSES });
    assert.deepEqual(
      report.results.map(({ test }) => test),
      ['/fetch/api/response/a', '/FileAPI/blob/b', '/compression/c', '/encoding/streams/d'].map(id => `${id}.any.html`),
    );
    assert.doesNotMatch(output, /SKIPPED/);
    assert.equal(code, 0);
  });

  it('runs only when it is asked for', async () => {
    const checkout = folderWith({ ...NEIGHBOURS, 'streams/a.any.js': PASSES });
    const { code, output } = await runKit(['--wpt-dir', checkout, '--filter', 'compression']);
    assert.match(output, /matches no test file in wpt, idlharness, millrace\. .*--suite neighbours/);
    assert.equal(code, 2);
  });

  it('names an absent folder or helper, and runs the rest', async () => {
    const { output, report } = await run(without('compression/c.any.js', 'FileAPI/support/Blob.js'));
    assert.match(
      output,
      /SKIPPED part.*\n +compression\/ is missing\n.*b\.any\.js needs FileAPI\/support\/Blob\.js.*\n.*--fetch-wpt/,
    );
    assert.equal(report.results.length, 2);
  });

  it('exits 2 when none of it is there', async () => {
    const { code, output } = await run({ 'streams/a.any.js': PASSES });
    assert.match(output, /The neighbours suite is not in .*--fetch-wpt/);
    assert.equal(code, 2);
  });

  for (const { flags, missing } of [
    { flags: ['--engine', 'node'] },
    installedEngine('deno'),
    { flags: ['--engine', 'chromium'], missing: missingBrowser('chromium') },
  ]) {
    testUnless(missing, `serves what a test fetches, in ${flags[1]}`, async () => {
      const files = {
        'fetch/api/resources/data.json': '[1]',
        'fetch/api/response/a.any.js': `promise_test(async () => {
          const text = async name => (await fetch("../resources/" + name)).text();
          assert_equals(await text("data.json"), "[1]");
          assert_equals(await text("trickle.py?count=2&ms=1"), "TEST_TRICKLE\\n".repeat(2));
        });`,
      };
      const { code, output } = await run(files, ...flags, '--timeout', '60');
      assert.equal(code, 0, output);
    });
  }
});
