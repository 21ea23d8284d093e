import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JSDOM } from 'jsdom';
import { folderWith, runKit, suiteOf } from './helpers.mjs';

const AWKWARD = '<a b="c"> & \x00\ud800\nend';
const fails = name => `test(() => assert_true(false), ${JSON.stringify(name)});`;
const passes = name => `test(() => {}, ${JSON.stringify(name)});`;

function expecting(...names) {
  const subtests = Object.fromEntries(names.map(name => [name, { status: 'FAIL', reason: 'Not written yet' }]));
  const text = JSON.stringify({ version: 1, tests: { '/streams/a.any.html': { subtests } } });
  return ['--expectations', join(folderWith({ 'expected.json': text }), 'expected.json')];
}

/** The exit code, the root's counts, and each case's verdict, through a strict XML parser. */
async function junitOf(args) {
  const file = join(folderWith({}), 'junit.xml');
  const { code } = await runKit([...args, '--junit', file]);
  const root = new JSDOM(readFileSync(file, 'utf8'), { contentType: 'text/xml' }).window.document.documentElement;
  const cases = [...root.querySelectorAll('testcase')].map(one => [
    one.getAttribute('name'),
    one.firstElementChild?.tagName ?? 'passed',
  ]);
  const counts = ['tests', 'failures', 'skipped'].map(name => Number(root.getAttribute(name)));
  return { code, counts, cases: Object.fromEntries(cases) };
}

describe('millrace-conformance: output for CI', function () {
  this.timeout(120_000);

  it('prints only the summary when all is as expected, and the rest with --verbose', async () => {
    const args = [...suiteOf({ a: passes('good') + fails('known') }), ...expecting('known')];
    const { output } = await runKit(args);
    assert.match(output, /^node \S+\n\n1 of 2 subtests passed in \S+ s; no unexpected results\.\n\n$/);
    assert.match((await runKit([...args, '--verbose'])).output, /FAIL known\n +Reason: Not written yet/);
  });

  it('prints a surprise, without the expected failures', async () => {
    const { output } = await runKit([...suiteOf({ a: fails('new') + fails('known') }), ...expecting('known')]);
    assert.deepEqual(output.match(/FAIL .*/g), ['FAIL new']);
  });

  it('writes JUnit in which surprises fail and expected failures are skipped', async () => {
    const a = passes('good') + fails('known') + fails(AWKWARD) + passes('mended');
    assert.deepEqual(await junitOf([...suiteOf({ a }), ...expecting('known', 'mended', 'gone')]), {
      code: 1,
      counts: [5, 3, 1],
      cases: {
        good: 'passed',
        known: 'skipped',
        '<a b="c"> & \\x00\ufffd\nend': 'failure',
        mended: 'failure',
        gone: 'failure',
      },
    });
  });

  it('fails a broken file in JUnit', async () => {
    const { cases } = await junitOf(suiteOf({ a: `${passes('good')} Promise.reject(new Error());` }));
    assert.deepEqual(cases, { good: 'passed', '(the whole file)': 'failure' });
  });

  it('fails only the losses in JUnit, with --baseline', async () => {
    const impl = join(folderWith({ 'impl.js': 'self.loaded = true;' }), 'impl.js');
    const a = `${fails('shared')} test(() => assert_false('loaded' in self), 'lost');`;
    const { cases } = await junitOf([...suiteOf({ a }), '--impl', impl, '--baseline']);
    assert.deepEqual(cases, { shared: 'skipped', lost: 'failure' });
  });
});
