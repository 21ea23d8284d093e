// Jest gives each test file a new global object, and all of them the same MessagePort, Blob and stream classes.

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { describeUnless, fromRoot } from '../hosts/hosts.mjs';
import { installed, noShims, reportOfJest } from './realms.mjs';

const FILE_COUNT = 12;
const { resolve } = createRequire(fromRoot('package.json'));

/** An environment that watches each file's sandbox, and reports after the last how many are alive. */
const watching = environment => `
  const { TestEnvironment } = require(${JSON.stringify(installed(environment))});
  const sandboxes = [];
  module.exports = class extends TestEnvironment {
    async teardown() {
      sandboxes.push(new WeakRef(this.global.Object));
      if (this.global.hasPiped !== true) sandboxes.failed = true;
      await super.teardown();
      if (sandboxes.length < ${FILE_COUNT}) return;
      for (let round = 0; round < 5; round++) gc(await new Promise(resolve => setTimeout(resolve, 10)));
      const alive = sandboxes.filter(sandbox => sandbox.deref()).length;
      require('node:fs').writeSync(1, 'REPORT ' + JSON.stringify({ alive, failed: !!sandboxes.failed }) + '\\n');
    }
  };`;

const SPEC = `test('pipes', async () => {
  await new Blob(['a']).stream().pipeThrough(new TransformStream({ cancel() {} })).pipeTo(new WritableStream());
  globalThis.hasPiped = true;
});`;

describeUnless(noShims, "Jest's node environment releases each file's sandbox", function () {
  this.timeout(240_000);
  const specs = Object.fromEntries(Array.from({ length: FILE_COUNT }, (_, index) => [`${index}.spec.cjs`, SPEC]));

  for (const entry of ['millrace', 'millrace/polyfill', 'millrace/polyfill/replace', 'millrace/polyfill/transfer']) {
    it(`with ${entry}`, async () => {
      const { alive, failed } = await reportOfJest(
        { testEnvironment: './environment.cjs', setupFiles: [resolve(entry)] },
        { ...specs, 'environment.cjs': watching('jest-environment-node') },
      );
      assert.ok(!failed, 'A test file failed');
      // Jest itself holds the latest ones, and a shared class may hold the first that changed it.
      assert.ok(alive <= 4, `${alive} of ${FILE_COUNT} sandboxes are alive`);
    });
  }
});
