import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HERMES, inHermes, noTools } from './engines.mjs';
import { describeUnless, fromRoot, missingEngine } from './hosts.mjs';

const require = createRequire(import.meta.url);
const TOOLS = fromRoot('test/hosts/node_modules');

const RESPONSE = '\ufeffevent: token\ndata: Grüße, 世界\n\n: keep-alive\r\nid: 2\r\ndata: 😀\r\ndata: €\r\n\r\n';
const EVENTS = [
  { event: 'token', data: 'Grüße, 世界' },
  { id: '2', data: '😀\n€' },
];

/** Bundles guest/event-client.js in a project that has the package's published files. */
async function bundleWithMetro(project, { minify, readsExports }) {
  const { files } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
  for (const path of ['/package.json', ...files]) {
    cpSync(fromRoot(`.${path}`), join(project, 'node_modules/millrace', path), { recursive: true });
  }
  cpSync(fromRoot('test/hosts/guest/event-client.js'), join(project, 'index.js'));
  writeFileSync(join(project, 'package.json'), '{}');
  const presets = [require.resolve('@react-native/babel-preset')];
  writeFileSync(join(project, 'babel.config.js'), `module.exports = ${JSON.stringify({ presets })};`);

  const { getDefaultConfig, mergeConfig } = require('metro-config');
  const config = mergeConfig(await getDefaultConfig(project), {
    watchFolders: [project, realpathSync(TOOLS)],
    resolver: { nodeModulesPaths: [TOOLS], useWatchman: false, unstable_enablePackageExports: readsExports },
    cacheStores: [],
    fileMapCacheDirectory: project,
    maxWorkers: 1,
    reporter: { update() {} },
  });
  return (await require('metro').runBuild(config, { entry: 'index.js', platform: 'ios', dev: false, minify })).code;
}

describeUnless(noTools ?? missingEngine(HERMES), 'An event-stream client on Hermes, bundled by Metro', function () {
  this.timeout(300_000);
  let project;
  beforeEach(() => (project = realpathSync(mkdtempSync(join(tmpdir(), 'millrace-')))));
  afterEach(() => rmSync(project, { recursive: true }));

  for (const [title, options] of [
    ['minified', { minify: true, readsExports: true }],
    ['with `exports` ignored', { minify: false, readsExports: false }],
  ]) {
    it(`gets every event however the bytes are cut, ${title}`, async () => {
      const response = `var RESPONSE_BYTES = [${[...Buffer.from(RESPONSE)]}]`;
      const printed = inHermes([response, await bundleWithMetro(project, options)]);
      assert.match(printed, /^%7B/);
      const { answers, request, refusal, codecs } = JSON.parse(decodeURIComponent(printed));
      assert.deepEqual(answers, Array(5).fill(EVENTS));
      assert.deepEqual(request, [...Buffer.from('é😀')]);
      assert.match(refusal, /^RangeError: Only UTF-8.*utf-16le/);
      assert.deepEqual(codecs, ['undefined', 'undefined']);
    });
  }
});
