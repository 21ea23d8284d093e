import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { serve } from '../dist/browsers.js';
import { fetchUpstream } from '../dist/suites/fetch.js';
import { findNeighbours } from '../dist/suites/neighbours.js';
import { listPages } from '../dist/suites/pages.js';
import { hashOf, MANIFEST } from '../dist/suites/upstream.js';
import { folderWith, fromRoot, runKit } from './helpers.mjs';

const PASSES = 'test(() => {}, "passes");';

describe('millrace-conformance: finding the suites', function () {
  this.timeout(120_000);
  const withCache = files => ({ env: { WPT_DIR: '', XDG_CACHE_HOME: folderWith(files) } });

  it('pins 66 files and 1,170 subtests', () => {
    const counts = Object.values(MANIFEST.files).flatMap(({ subtests }) => subtests ?? []);
    assert.deepEqual([counts.length, counts.reduce((a, b) => a + b)], [66, 1170]);
  });

  it('knows how many subtests each of its own files has', async () => {
    const { report } = await runKit(['--suite', 'idlharness,millrace', '--timeout', '60']);
    const counts = report.results.map(({ test, subtests }) => [test.slice(1).replace(/html$/, 'js'), subtests.length]);
    const recorded = JSON.parse(readFileSync(fromRoot('wpt/suite/counts.json'), 'utf8'));
    assert.deepEqual(recorded, Object.fromEntries(counts), 'run node wpt/scripts/update-counts.mjs');
  });

  it('runs the rest without upstream WPT, and says what it skipped', async () => {
    const options = withCache({});
    const { output, report } = await runKit(['--filter', 'idlharness'], options);
    assert.ok(
      output.includes(`SKIPPED upstream WPT: it is not in ${options.env.XDG_CACHE_HOME}/millrace/wpt.`),
      output,
    );
    assert.equal(report.results.length, 1);
  });

  it('exits 2 without upstream WPT if it was asked for, or if expectations depend on the run', async () => {
    for (const args of [
      ['--suite', 'wpt'],
      ['--expectations', 'any.json'],
    ]) {
      const { code, output } = await runKit(args, withCache({}));
      assert.match(output, /Upstream WPT is not in .*--fetch-wpt/);
      assert.equal(code, 2);
    }
  });

  it('exits 2 when a pinned file is missing or altered', async () => {
    const [first] = Object.keys(MANIFEST.files);
    const incomplete = { 'millrace/wpt/streams/a.any.js': PASSES };
    for (const [files, problem] of [
      [incomplete, 'is missing'],
      [{ ...incomplete, [`millrace/wpt/${first}`]: '' }, 'differs'],
    ]) {
      const { code, output } = await runKit([], withCache(files));
      assert.ok(output.includes(`is not the pinned WPT: ${first} ${problem}`), output);
      assert.equal(code, 2);
    }
  });

  it('takes from a checkout all but tentative tests, crash tests and idlharness', async () => {
    const names = ['new/a', 'b.tentative', 'crashtests/c', 'idlharness'];
    const checkout = folderWith(Object.fromEntries(names.map(name => [`streams/${name}.any.js`, PASSES])));
    const { files, report } = await runKit(['--suite', 'wpt', '--wpt-dir', checkout]);
    assert.deepEqual(Object.keys(files), ['new/a']);
    assert.equal(report.run_info.revision, undefined);
  });

  it("exits 2 when a checkout lacks a test's helper", async () => {
    const checkout = folderWith({ 'streams/a.any.js': `// META: script=/common/gc.js\n${PASSES}` });
    const { code, output } = await runKit(['--wpt-dir', checkout]);
    assert.match(output, /common.gc\.js is missing/);
    assert.equal(code, 2);
  });
});

describe('millrace-conformance: fetching WPT', function () {
  this.timeout(120_000);
  let manifest;
  const newRoot = () => join(folderWith({}), 'cache', 'wpt');

  before(() => {
    const cwd = folderWith({
      'streams/a.any.js': PASSES,
      'streams/b.window.js': PASSES,
      'common/gc.js': '',
      'fetch/api/response/a.any.js': `// META: script=../resources/utils.js\n${PASSES}`,
      'fetch/api/resources/utils.js': '',
      'fetch/api/request/other.any.js': PASSES,
      'FileAPI/blob/a.any.js': PASSES,
      'compression/a.any.js': PASSES,
      'encoding/streams/a.any.js': PASSES,
      'css/streams/large.html': '',
      'README.md': '',
    });
    const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
    const git = (...args) => execFileSync('git', [...identity, ...args], { cwd, encoding: 'utf8' }).trim();
    git('init', '--quiet');
    git('config', 'uploadpack.allowFilter', 'true');
    git('add', '.');
    git('commit', '--quiet', '--message=Pinned');
    const files = { 'streams/a.any.js': { sha256: hashOf(cwd, 'streams/a.any.js') } };
    manifest = { repository: pathToFileURL(cwd).href, commit: git('rev-parse', 'HEAD'), files };
    writeFileSync(join(cwd, 'streams/a.any.js'), 'newer');
    git('commit', '--quiet', '--all', '--message=Newer');
  });

  it("takes the pinned commit's folders, once, and mends a damaged copy", async () => {
    const root = newRoot();
    assert.equal(await fetchUpstream(root, manifest, 60_000), true);
    assert.deepEqual(readdirSync(root).sort(), ['FileAPI', 'common', 'compression', 'encoding', 'fetch', 'streams']);
    assert.deepEqual(readdirSync(join(root, 'fetch/api')).sort(), ['resources', 'response']);
    assert.equal(await fetchUpstream(root, manifest, 60_000), false);
    writeFileSync(join(root, 'streams/a.any.js'), 'damaged');
    assert.equal(await fetchUpstream(root, manifest, 60_000), true);
    assert.equal(readFileSync(join(root, 'streams/a.any.js'), 'utf8'), PASSES);
  });

  it('adds the neighbours to a copy that has only streams/ and common/, and mends one that lacks a helper', async () => {
    const root = folderWith({ 'streams/a.any.js': PASSES, 'common/gc.js': '' });
    assert.equal(await fetchUpstream(root, manifest, 60_000), true);
    rmSync(join(root, 'fetch/api/resources'), { recursive: true });
    assert.equal(await fetchUpstream(root, manifest, 60_000), true);
    const { files, gaps } = findNeighbours(root);
    assert.deepEqual([files.length, gaps], [4, []]);
  });

  it('adds the pages to a copy that has only the .any.js tests', async () => {
    const root = newRoot();
    await fetchUpstream(root, manifest, 60_000);
    rmSync(join(root, 'streams/b.window.js'));
    assert.equal(await fetchUpstream(root, manifest, 60_000), true);
    assert.deepEqual(listPages(root), ['streams/b.window.js']);
  });

  it('keeps nothing that does not match the manifest', async () => {
    const root = newRoot();
    const files = { 'streams/a.any.js': { sha256: '0' } };
    await assert.rejects(fetchUpstream(root, { ...manifest, files }, 60_000), /does not match the manifest/);
    assert.equal(existsSync(root), false);
  });

  it("leaves someone's own checkout alone", async () => {
    const root = folderWith({ 'streams/mine.any.js': '', 'README.md': '' });
    await assert.rejects(fetchUpstream(root, manifest, 60_000), /holds other files \(README\.md\)/);
    assert.deepEqual(readdirSync(join(root, 'streams')), ['mine.any.js']);
  });

  it('gives up on a server that never answers', async () => {
    const server = await serve({ handle: () => true });
    const env = { WPT_REPOSITORY: `${server.origin}/wpt.git`, WPT_DIR: newRoot(), no_proxy: '*' };
    const { code, output } = await runKit(['--fetch-wpt', '--timeout', '1'], { env }).finally(server.close);
    assert.match(output, /Could not fetch WPT from http:\/\/127\.0\.0\.1.*took over 1 s/);
    assert.equal(code, 2);
  });
});
