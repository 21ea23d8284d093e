import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BROWSERS, missingBrowser, serve } from '../dist/browsers.js';
import {
  folderWith,
  fromRoot,
  noProc,
  processesMarked,
  runKit,
  startKit,
  statuses,
  suiteOf,
  testUnless,
  until,
} from './helpers.mjs';

/** A file whose second test, of three, does this. */
const second = body => `
  promise_test(async () => {}, "before");
  promise_test(async () => { await new Promise(resolve => step_timeout(resolve, 50)); ${body} }, "culprit");
  promise_test(async () => {}, "after");`;

describe('millrace-conformance: an engine that misbehaves', function () {
  this.timeout(180_000);

  it('loses only the file in which it crashes, floods or throws', async () => {
    const { code, files } = await runKit([
      ...suiteOf({
        exits: second('console.error("last words"); process.exit(0);'),
        killed: second('process.kill(process.pid, "SIGKILL");'),
        floods: second('for (;;) millraceHost.print("x".repeat(1e5));'),
        stalls: second('await new Promise(() => {});'),
        throws: 'test(() => {}, "before"); throw new Error("at the top");',
        unparsed: 'test(() => {',
        empty: '',
        well: second('console.log("chatter");'),
      }),
      ...['--timeout', '60'],
    ]);
    assert.deepEqual(Object.fromEntries(Object.entries(files).map(([name, file]) => [name, statuses(file)])), {
      exits: 'CRASH: PASS NOTRUN NOTRUN',
      killed: 'CRASH: PASS NOTRUN NOTRUN',
      floods: 'CRASH: PASS NOTRUN NOTRUN',
      stalls: 'TIMEOUT: PASS TIMEOUT NOTRUN',
      throws: 'ERROR: PASS',
      unparsed: 'ERROR:',
      empty: 'ERROR:',
      well: 'OK: PASS PASS PASS',
    });
    assert.match(files.exits.message, /exited with code 0[^]*last words/);
    assert.match(files.killed.message, /SIGKILL/);
    assert.match(files.floods.message, /flooded/);
    assert.equal(code, 1);
  });

  for (const [engine, missing] of [['node'], ['jsdom'], ['chromium', missingBrowser('chromium')]]) {
    testUnless(missing, `is stopped in an endless loop, and goes on to the next file, in ${engine}`, async () => {
      const suite = suiteOf({ a: second('for (;;);'), b: `// META: timeout=long\n${second('')}` });
      const { files } = await runKit([
        ...suite,
        '--engine',
        engine,
        '--scope',
        'window',
        '--jobs',
        '1',
        '--timeout',
        '4',
      ]);
      assert.equal(files.a.status, 'TIMEOUT');
      assert.equal(statuses(files.b), 'OK: PASS PASS PASS');
    });
  }

  for (const engine of BROWSERS) {
    testUnless(
      missingBrowser(engine),
      `reports a page that is gone as a crash, and goes on, in ${engine}`,
      async () => {
        const a = second('await new Promise(() => step_timeout(() => (top.location = "about:blank"), 1000));');
        const flags = ['--engine', engine, '--scope', 'window', '--timeout', '60'];
        const { files } = await runKit([...suiteOf({ a, b: second('') }), ...flags]);
        assert.equal(statuses(files.a), 'CRASH: PASS NOTRUN NOTRUN');
        assert.equal(statuses(files.b), 'OK: PASS PASS PASS');
      },
    );
  }

  it('counts the subtests that a file never reached', async () => {
    const impl = join(folderWith({ 'a.js': 'self.promise_test = () => process.exit(1);' }), 'a.js');
    const { output, report } = await runKit(['--suite', 'millrace', '--filter', 'piping/chains', '--impl', impl]);
    const total = JSON.parse(readFileSync(fromRoot('wpt/suite/counts.json'), 'utf8'))['millrace/piping/chains.any.js'];
    assert.match(output, new RegExp(`\\b0 of ${total} subtests passed`));
    assert.equal(report.results[0].millrace.missing, total);
  });
});

describe('millrace-conformance: interruption', function () {
  this.timeout(180_000);

  async function interrupt(args, signal, isUnderWay) {
    const TMPDIR = folderWith({});
    const kit = startKit(args, { env: { TMPDIR } });
    await until(isUnderWay);
    assert.ok(processesMarked(TMPDIR).length >= 3);
    kit.kill(signal);
    const [code] = await once(kit, 'exit');
    assert.equal(code, { SIGINT: 130, SIGTERM: 143, SIGKILL: null }[signal]);
    await until(() => processesMarked(TMPDIR).length === 0);
    assert.deepEqual(readdirSync(TMPDIR), []);
  }

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGKILL']) {
    testUnless(noProc, `leaves no process or temporary file after ${signal}`, async () => {
      const started = join(folderWith({}), 'started');
      const command = `trap '' INT TERM; sleep 600 & touch "${started}"; sleep 600; : {file}`;
      await interrupt(['--suite', 'idlharness', '--command', command], signal, () => existsSync(started));
    });
  }

  for (const engine of BROWSERS) {
    testUnless(noProc ?? missingBrowser(engine), `leaves nothing of ${engine} after SIGINT`, async () => {
      let started = false;
      const server = await serve({ handle: () => (started = true) });
      const suite = suiteOf({ a: `promise_test(() => fetch("${server.origin}"), "waits");` });
      const args = [...suite, '--engine', engine, '--timeout', '60'];
      await interrupt(args, 'SIGINT', () => started).finally(server.close);
    });
  }
});
