// Upstream's encoding/streams on our own UTF-8 codec.

import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pinnedFolder } from '../../wpt/dist/suites/upstream.js';
import { folderWith, fromRoot, runKit, testUnless } from '../../wpt/test/helpers.mjs';

const missing = existsSync(join(pinnedFolder(), 'encoding/streams'))
  ? undefined
  : 'upstream WPT is missing: run "npm run wpt:fetch"';

/** The scripts would also find the codecs in node:util. */
const REMOVE_CODECS = `
  for (const name of ['TextEncoder', 'TextDecoder', 'TextEncoderStream', 'TextDecoderStream']) delete globalThis[name];
  delete process.getBuiltinModule;`;

const REFUSES_OTHER_LABEL = /Only UTF-8 can be decoded here; load a TextDecoder for "(utf-16|iso-|shift_jis|ascii)/i;

describe("Upstream's encoding/streams, with the host's codecs removed", function () {
  this.timeout(300_000);

  for (const script of ['polyfill.js', 'polyfill.replace.js', 'polyfill.es5.js']) {
    testUnless(missing, `${script} passes every subtest of UTF-8, and refuses the other encodings`, async () => {
      const folder = folderWith({ [script]: REMOVE_CODECS + readFileSync(fromRoot(`dist/${script}`), 'utf8') });
      const args = ['--suite', 'neighbours', '--filter', 'encoding/streams', '--impl', join(folder, script)];
      const { report, output } = await runKit(args);
      assert.ok(report, output);
      const subtests = report.results.flatMap(({ subtests }) => subtests);
      const others = subtests.filter(({ status }) => status !== 'PASS');
      for (const { name, message } of others) assert.match(`${name}: ${message}`, REFUSES_OTHER_LABEL);
      assert.deepEqual([subtests.length - others.length, others.length], [90, 24], output);
    });
  }
});
