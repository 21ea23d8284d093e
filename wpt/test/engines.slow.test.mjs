import assert from 'node:assert/strict';
import { join } from 'node:path';
import { BROWSERS, missingBrowser } from '../dist/browsers.js';
import {
  folderWith,
  fromRoot,
  installedEngine,
  noProc,
  processesMarked,
  runKit,
  statuses,
  suiteOf,
  testUnless,
  until,
} from './helpers.mjs';

const REFERENCE = fromRoot('reference-impl/dist/reference.mjs');
const ENGINES = {
  node: { flags: ['--engine', 'node'] },
  bun: installedEngine('bun'),
  deno: installedEngine('deno'),
  workerd: installedEngine('workerd'),
  jsdom: { flags: ['--engine', 'jsdom'] },
  ...Object.fromEntries(BROWSERS.map(name => [name, { flags: ['--engine', name], missing: missingBrowser(name) }])),
  '--command': { flags: ['--command', `"${process.execPath}" {file}`] },
};

const SAMPLES = {
  mixed: `// META: script=helper.js
    const inJsdom = /jsdom/.test(self.navigator?.userAgent);
    test(() => assert_equals('ReadableStream' in self, !inJsdom), "has the engine's own streams");
    test(() => assert_equals(declaredByHelper, 1), "sees its helper");
    test(() => assert_equals(String(self.importScripts !== undefined), 'é'), "fails");
    self.leftOver = true;`,
  stray: `test(() => assert_false('leftOver' in self), "has a fresh global");
    promise_test(async () => { Promise.reject(new Error('nobody caught this')); }, "leaves a rejection");`,
};

describe('millrace-conformance: every adapter', function () {
  this.timeout(300_000);

  for (const [name, { flags, missing }] of Object.entries(ENGINES)) {
    testUnless(missing, `${name} reports passes, failures and stray rejections, and leaves no process`, async () => {
      const tests = Object.entries(SAMPLES).map(([file, source]) => [`streams/${file}.any.js`, source]);
      const checkout = folderWith({ ...Object.fromEntries(tests), 'streams/helper.js': 'const declaredByHelper = 1;' });
      const TMPDIR = folderWith({});
      const args = [...flags, '--suite', 'wpt', '--wpt-dir', checkout, '--timeout', '60'];
      const { code, output, files, report } = await runKit(args, { env: { TMPDIR } });
      assert.equal(code, 1, output);
      if (name !== '--command') assert.match(report.run_info.browser_version, /^\d+[.-]\d+/);
      for (const scope of BROWSERS.includes(name) ? ['', '.worker'] : ['']) {
        assert.equal(statuses(files[`mixed${scope}`]), 'OK: PASS PASS FAIL', output);
        assert.match(files[`mixed${scope}`].subtests[2].message, new RegExp(`expected "é" but got "${scope !== ''}"`));
        assert.equal(statuses(files[`stray${scope}`]), 'ERROR: PASS PASS', output);
        assert.match(files[`stray${scope}`].message, /Unhandled rejection: .*nobody caught this/);
      }
      if (!noProc) await until(() => processesMarked(TMPDIR).length === 0);
    });

    testUnless(missing, `${name} passes the reference implementation on our own suite and idlharness`, async () => {
      const args = [...flags, '--suite', 'millrace,idlharness', '--scope', 'window', '--impl', REFERENCE];
      const { output, report } = await runKit([...args, '--timeout', '60']);
      assert.deepEqual([...new Set(report.results.map(file => file.status))], ['OK'], output);
      const failures = report.results.flatMap(file => file.subtests).filter(({ status }) => status !== 'PASS');
      assert.deepEqual(failures, []);
    });
  }

  it('--command needs only print(): a timer still waits for the microtasks', async () => {
    const shell = `const vm = require('vm'), script = require('fs').readFileSync(process.argv[2], 'utf8');
      vm.runInNewContext('delete globalThis.console;' + script, { print: console.log });`;
    const a = `promise_test(async () => {
      console.warn('as upstream does when it cannot collect garbage');
      const log = [];
      step_timeout(() => log.push('late'), 1000);
      step_timeout(() => log.push('soon'), 0);
      for (let i = 0; i < 100; i++) await null;
      log.push('microtasks');
      await new Promise(resolve => step_timeout(resolve, 2000));
      assert_array_equals(log, ['microtasks', 'soon', 'late']);
    }, "timers");`;
    const command = `"${process.execPath}" "${join(folderWith({ 'shell.cjs': shell }), 'shell.cjs')}" {file}`;
    const { code, output } = await runKit([...suiteOf({ a }), '--command', command]);
    assert.equal(code, 0, output);
  });
});
