import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HERMES, inHermes, noTools } from './engines.mjs';
import { describeUnless, fromRoot, missingEngine } from './hosts.mjs';
import { bundleWithMetro } from './metro.mjs';

const RESPONSE = '\ufeffevent: token\ndata: Grüße, 世界\n\n: keep-alive\r\nid: 2\r\ndata: 😀\r\ndata: €\r\n\r\n';
const EVENTS = [
  { event: 'token', data: 'Grüße, 世界' },
  { id: '2', data: '😀\n€' },
];

/** Bundles guest/event-client.js in a project that has the package's published files. */
function bundleClient(project, options) {
  const { files } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
  for (const path of ['/package.json', ...files]) {
    cpSync(fromRoot(`.${path}`), join(project, 'node_modules/millrace', path), { recursive: true });
  }
  cpSync(fromRoot('test/hosts/guest/event-client.js'), join(project, 'index.js'));
  writeFileSync(join(project, 'package.json'), '{}');
  return bundleWithMetro(project, options);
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
      const printed = inHermes([response, await bundleClient(project, options)]);
      assert.match(printed, /^%7B/);
      const { answers, request, refusal, codecs } = JSON.parse(decodeURIComponent(printed));
      assert.deepEqual(answers, Array(5).fill(EVENTS));
      assert.deepEqual(request, [...Buffer.from('é😀')]);
      assert.match(refusal, /^RangeError: Only UTF-8.*utf-16le/);
      assert.deepEqual(codecs, ['undefined', 'undefined']);
    });
  }
});
