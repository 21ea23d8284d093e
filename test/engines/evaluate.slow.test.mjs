import assert from 'node:assert/strict';
import { engineNamed, evaluate } from '../../scripts/engines/engines.mjs';
import { testUnless } from '../../wpt/test/helpers.mjs';

describe('evaluate()', function () {
  this.timeout(120_000);

  for (const name of ['chromium-87', 'webkit-2.52', 'node-16']) {
    testUnless(engineNamed(name).missing, `gives a result or throws, after the scripts, in ${name}`, async () => {
      const first = async chunks => (await ReadableStream.from(chunks).getReader().read()).value;
      assert.equal(await evaluate(name, first, { scripts: ['polyfill.js'], args: [['</script>']] }), '</script>');
      await assert.rejects(evaluate(name, first, { args: [[]] }), /^Error: In .*(Type|Reference)Error/);
    });
  }
});
