// Each feature on a real engine that lacks it: alone, twice, and before and after the scripts.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { engineNamed } from '../../scripts/engines/engines.mjs';
import { hasSuite, pinnedFolder } from '../../wpt/dist/suites/upstream.js';
import { folderWith, runKit } from '../../wpt/test/helpers.mjs';
import { describeJob, describeUnless, fromRoot, hostOf } from '../hosts/hosts.mjs';

const ITERATION = 'polyfill.iteration.js';
const FROM = 'polyfill.from.js';
const CANCEL = 'polyfill.load.transformer-cancel.mjs';
const TEE = 'polyfill.load.byte-tee.mjs';
const FEATURES = [ITERATION, FROM, CANCEL, TEE];

/** Few of upstream's transformers have a cancel(), and the rest would be left to the host. */
const GIVE_EVERY_TRANSFORMER_CANCEL = `
  self.TransformStream = new Proxy(TransformStream, {
    construct(Class, [transformer = {}, ...strategies], Subclass) {
      if (transformer && !transformer.cancel) Object.defineProperty(transformer, 'cancel', { value() {} });
      return Reflect.construct(Class, [transformer, ...strategies], Subclass);
    },
  });`;

const noUpstream = hasSuite(pinnedFolder()) ? undefined : 'upstream WPT is missing: run "npm run wpt:fetch"';

for (const [name, file, filter, extra = ''] of [
  ['webkit', ITERATION, 'async-iterator'],
  ['chromium-102', ITERATION, 'async-iterator'],
  ['chromium', FROM, 'readable-streams/from'],
  ['chromium', CANCEL, 'transform-streams/', GIVE_EVERY_TRANSFORMER_CANCEL],
  ['webkit-2.52', CANCEL, 'transform-streams/', GIVE_EVERY_TRANSFORMER_CANCEL],
  ['webkit-2.52', TEE, 'readable-byte-streams/tee'],
]) {
  const { kind, binary, missing } = engineNamed(name);
  describeUnless(missing ?? noUpstream, `${file} alone in ${name}`, function () {
    this.timeout(300_000);

    it(`passes upstream's ${filter}`, async () => {
      const source = `${readFileSync(fromRoot(`dist/${file}`), 'utf8')}\n${extra}`;
      const impl = join(folderWith({ 'feature.js': source }), 'feature.js');
      const engine = ['--engine', kind, ...(binary ? ['--binary', binary] : []), '--scope', 'window'];
      const tests = ['--suite', 'wpt', '--filter', filter, '--timeout', '60'];
      const { code, output } = await runKit([...engine, ...tests, '--impl', impl]);
      assert.match(output, /^([1-9]\d+) of \1 subtests passed/m);
      assert.equal(code, 0, output);
    });
  });
}

const ORDERS = [
  FEATURES,
  [...FEATURES].reverse(),
  ...['polyfill.js', 'polyfill.replace.js'].flatMap(script => [
    [...FEATURES, script],
    [script, ...FEATURES],
  ]),
];

for (const host of ['chromium', 'webkit', 'webkit-2.52'].map(name => hostOf(name))) {
  describeUnless(host.missing, `The features in any order: ${host.name}`, function () {
    this.timeout(300_000);
    let session;
    before(async () => (session = await host.open()));
    after(() => session?.close());

    for (const scripts of ORDERS) {
      // Byte streams come to this WebKit only with a script.
      const hasBytes = host.name !== 'webkit' || scripts.length > FEATURES.length;
      const groups = ['added', 'twice', ...(hasBytes ? ['bytes'] : [])];
      describeJob(scripts.join(', '), job => session.run({ scope: 'window', ...job }), groups, { scripts });
    }
  });
}
