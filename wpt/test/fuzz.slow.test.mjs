import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { BROWSERS, missingBrowser } from '../dist/browsers.js';
import { folderWith, fromRoot, installedEngine, runCommand, testUnless } from './helpers.mjs';

const REFERENCE = fromRoot('reference-impl/dist/reference.mjs');

/** The reference implementation, with `body` run at the start of each default reader's read(). */
function withFault(body) {
  const source = `
    import { ReadableStreamDefaultReader as Reader } from ${JSON.stringify(REFERENCE)};
    export * from ${JSON.stringify(REFERENCE)};
    const { read } = Reader.prototype;
    Reader.prototype.read = function () { ${body}; return read.call(this); };`;
  return join(folderWith({ 'faulty.mjs': source }), 'faulty.mjs');
}

const fuzz = (impl, ...flags) => runCommand(['--fuzz', '--impl', impl, '--timeout', '60', ...flags]);
const scriptsIn = output => output.split(/^(?=\/\/ ==== Divergence|\d+ distinct)/m).slice(1, -1);

describe('millrace-conformance: --fuzz', function () {
  this.timeout(300_000);

  const engines = [
    { flags: ['--engine', 'node'] },
    ...['bun', 'deno', 'workerd'].map(installedEngine),
    ...BROWSERS.map(name => ({ flags: ['--engine', name], missing: missingBrowser(name) })),
  ];
  for (const { flags, missing } of engines) {
    testUnless(missing, `finds nothing wrong with the reference implementation in ${flags[1]}`, async () => {
      const { code, output } = await fuzz(REFERENCE, ...flags, '--programs', '60');
      assert.match(output, /^0 distinct divergences in 60 programs/m);
      assert.equal(code, 0);
    });
  }

  it('prints a script that shows a planted fault by itself', async () => {
    const { code, output } = await fuzz(withFault('throw new RangeError()'), '--max-divergences', '1');
    assert.equal(code, 1);
    const [script] = scriptsIn(output);
    const [, actual] = /^\/\/ Actual: +(.*RangeError.*)/m.exec(script);
    const file = join(folderWith({ 'script.mjs': script }), 'script.mjs');
    assert.ok(execFileSync(process.execPath, [file], { encoding: 'utf8' }).split('\n').includes(actual), script);
  });

  it('names the program that crashes the engine, once, and goes on', async () => {
    const { code, output } = await fuzz(withFault('process.exit(7)'), '--programs', '30');
    assert.match(output, /^1 distinct divergence in 30 programs/m);
    assert.match(scriptsIn(output)[0], /the engine crashes: The engine exited with code 7/);
    assert.equal(code, 1);
  });

  testUnless(missingBrowser('chromium'), 'names the program that hangs a browser, not an earlier one', async () => {
    const impl = withFault('for (;;);');
    const blamed = async (...flags) => {
      const { output } = await fuzz(impl, '--max-divergences', '1', '--timeout', '5', ...flags);
      return scriptsIn(output)[0];
    };
    const inNode = await blamed();
    assert.match(inNode, /the engine hangs[^]*step\(/);
    assert.equal(await blamed('--engine', 'chromium'), inNode);
  });

  it('exits 2 on an engine with no streams', async () => {
    const { code, output } = await runCommand(['--fuzz', '--engine', 'jsdom', '--timeout', '60']);
    assert.match(output, /has no ReadableStream/);
    assert.equal(code, 2);
  });
});
