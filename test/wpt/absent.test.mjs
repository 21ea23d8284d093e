import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { serve } from 'millrace-conformance/browsers';
import { folderWith, fromRoot } from '../../wpt/test/helpers.mjs';

describe('Without upstream WPT', function () {
  this.timeout(120_000);
  let server, requests;
  beforeEach(async () => {
    requests = 0;
    server = await serve({ handle: () => void requests++ });
  });
  afterEach(() => server.close());

  function node(args, WPT_OFFLINE) {
    const WPT_REPOSITORY = `${server.origin}/wpt.git`;
    const env = { ...process.env, WPT_DIR: '', XDG_CACHE_HOME: folderWith({}), WPT_REPOSITORY, WPT_OFFLINE };
    return promisify(execFile)(process.execPath, args, { cwd: fromRoot(''), env: { ...env, no_proxy: '*' } });
  }

  for (const [offline, fetches] of [
    ['', 1],
    ['1', 0],
  ]) {
    it(`the tests ${fetches ? 'try one fetch' : 'fetch nothing if WPT_OFFLINE=1'}, and say what they skip`, async () => {
      const mocha = ['node_modules/mocha/bin/mocha.js', 'test/wpt/wpt.test.mjs', '--fgrep', '1,170'];
      const { stdout } = await node(mocha, offline);
      assert.equal(stdout.match(/SKIPPED: upstream WPT .*npm run wpt:fetch/g).length, 1);
      assert.equal(requests, fetches);
    });
  }

  it('test:wpt fails, and says how to get it', async () => {
    await assert.rejects(node(['test/wpt/run.mjs'], ''), { code: 2, stderr: /npm run wpt:fetch/ });
  });
});
