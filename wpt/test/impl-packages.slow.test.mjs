import assert from 'node:assert/strict';
import { folderWith, fromRoot, runCommand, runKit, suiteOf } from './helpers.mjs';

const marked = mark => `class { static mark = "${mark}" }`;
const esm = mark => `export const ReadableStream = ${marked(mark)};`;
const cjs = mark => `module.exports = { ReadableStream: ${marked(mark)} };`;

function installed(name, manifest, files) {
  const all = { 'package.json': JSON.stringify({ name, ...manifest }), ...files };
  return Object.fromEntries(Object.entries(all).map(([path, text]) => [`node_modules/${name}/${path}`, text]));
}

describe('millrace-conformance: a package as --impl', function () {
  this.timeout(120_000);
  const project = folderWith({
    ...installed('@scope/esm', { type: 'module', exports: { import: './a.js' } }, { 'a.js': esm('esm') }),
    ...installed('plain', { main: 'lib/a' }, { 'lib/a.js': cjs('main'), 'lib/b.js': cjs('deep') }),
    ...installed(
      'mapped',
      {
        exports: {
          '.': { browser: './b.mjs', default: './a.mjs' },
          './cjs': { require: './c.js' },
          './global': './g.js',
        },
      },
      {
        'a.mjs': esm('runtime'),
        'b.mjs': esm('browser'),
        'c.js': cjs('required'),
        'g.js': 'globalThis.ReadableStream = class { static mark = typeof require };',
      },
    ),
    ...installed('shadowed', {}, { 'index.js': cjs('package') }),
    'app/shadowed': cjs('file').replace('module.exports', 'self.Library'),
    'app/plain/notes.txt': '',
  });
  const cwd = `${project}/app`;

  for (const [impl, mark, engine = 'node'] of [
    ['@scope/esm', 'esm'],
    ['plain', 'main'],
    ['plain/lib/b', 'deep'],
    ['plain/lib/b.js', 'deep', 'jsdom'],
    ['mapped', 'runtime'],
    ['mapped', 'browser', 'jsdom'],
    ['mapped/cjs', 'required'],
    ['mapped/global', 'function'],
    ['shadowed', 'file'],
  ]) {
    it(`finds "${mark}" for ${impl} in ${engine}`, async () => {
      const suite = suiteOf({ a: `test(() => assert_equals(ReadableStream.mark, "${mark}"));` });
      const { code, output, report } = await runKit([...suite, '--engine', engine, '--impl', impl], { cwd });
      assert.equal(code, 0, output);
      assert.equal(report.millrace.implementation, impl);
    });
  }

  for (const [impl, reason] of [
    ['absent', /install the package/],
    ['mapped/a.mjs', /does not export it/],
    ['node:stream/web', /is neither/],
    // Installed beside the kit, but not for this user.
    ['web-streams-polyfill', /install the package/],
  ]) {
    it(`exits 2 for ${impl}`, async () => {
      const { code, output } = await runKit(['--suite', 'idlharness', '--impl', impl], { cwd });
      assert.ok(output.includes(`"${impl}" is neither, seen from ${cwd}.`), output);
      assert.match(output, reason);
      assert.equal(code, 2);
    });
  }

  it('tests and fuzzes web-streams-polyfill by name', async () => {
    const run = (...args) => runCommand(['--impl', 'web-streams-polyfill', ...args], { cwd: fromRoot('') });
    const tested = await run(...suiteOf({ a: 'test(() => void new ReadableStream());' }));
    assert.match(tested.output, /with web-streams-polyfill \d\S+\n\n[^]*1 of 1 subtests passed/);
    const fuzzed = await run('--fuzz', '--programs', '3', '--timeout', '60');
    assert.notEqual(fuzzed.code, 2, fuzzed.output);
  });
});
