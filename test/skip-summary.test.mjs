import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { summariseSkips } from '../scripts/skip-summary.mjs';
import { folderWith, fromRoot } from '../wpt/test/helpers.mjs';

describe('The summary of skipped tests', () => {
  const summarise = (...titlePaths) => summariseSkips(titlePaths).map(line => line.trim());

  it('ends a run with one line for each cause, from the titles of tests and of suites', () => {
    const source = `
      it('runs', () => {});
      it.skip('a (upstream WPT is missing: run "npm run wpt:fetch")');
      describe.skip('b (not installed: run "npm run engines")', () => {
        it('c', () => {});
        describe('d (in Node 20)', () => it('e (twice)', () => {}));
      });
      it('f', function () {
        this.test.title += ' (not installed: run "npm run engines")';
        this.skip();
      });`;
    const file = join(folderWith({ 'a.test.mjs': source }), 'a.test.mjs');
    const { status, stdout } = spawnSync(process.execPath, [fromRoot('scripts/test.mjs'), file], { encoding: 'utf8' });
    assert.deepEqual(stdout.slice(stdout.indexOf('SKIPPED')).split('\n'), [
      'SKIPPED, and so NOT TESTED (4):',
      '   3  not installed: run "npm run engines"',
      '   1  upstream WPT is missing: run "npm run wpt:fetch"',
      '',
      '1 passed, 0 failed',
      '',
    ]);
    assert.equal(status, 0);
  });

  it('joins the causes that one command mends', () => {
    const lacking = (...tools) => tools.map(tool => [`a (SKIPPED: ${tool}not installed: run "npm run engines")`]);
    assert.deepEqual(summarise(...lacking('bun is ', '', 'deno is ', 'bun is ')), [
      '4  bun is not installed; deno is not installed: run "npm run engines"',
    ]);
    assert.deepEqual(summarise(...lacking('a is ', 'b is ', 'c is ', 'd is ')), [
      '4  a is not installed; b is not installed; c is not installed; and more: run "npm run engines"',
    ]);
  });

  it('keeps a cause that has a parenthesis of its own, or no command', () => {
    const cause = 'firefox was not found. Install it (on Debian: apt-get install firefox-esr) or set FIREFOX_BIN.';
    const linux = ['lists (SKIPPED: listing processes needs Linux)'];
    assert.deepEqual(summarise(linux, [`a (${cause})`], ['b', `c (SKIPPED: ${cause})`]), [
      `2  ${cause}`,
      '1  listing processes needs Linux',
    ]);
  });

  it('names the suite of a test that gives no cause', () => {
    assert.deepEqual(summarise(['Pipes', 'tee()'], ['Pipes', 'abort (twice)'], ['alone']), [
      '2  no cause given: Pipes',
      '1  no cause given: alone',
    ]);
  });
});
