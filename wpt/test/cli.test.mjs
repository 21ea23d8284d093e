import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, installedEngine, runKit, statuses, suiteOf, testUnless } from './helpers.mjs';

const PASSES = 'test(() => {}, "passes");';

describe('millrace-conformance: the command line', function () {
  this.timeout(120_000);

  it('exits 0 when all passes, and 1 with a table by area and the messages when not', async () => {
    const suite = suiteOf({ 'one/good': PASSES, 'two/bad': `${PASSES} test(() => assert_equals(1, 2), "sums");` });
    assert.equal((await runKit([...suite, '--filter', 'streams/one/good.any.js'])).code, 0);
    const { code, output } = await runKit(suite);
    assert.equal(code, 1);
    assert.match(output, /^wpt +2 \/ 3 +1 not passed\n {2}one +1 \/ 1\n {2}two +1 \/ 2 /m);
    assert.match(output, /two\/bad\.any\.html\n +FAIL sums\n +assert_equals: expected 2 but got 1/);
  });

  for (const [args, message] of [
    [['--engine', 'netscape'], /Unknown --engine "netscape"\. Choose from node, bun/],
    [['--engin', 'node'], /Unknown option '--engin'/],
    [['--binary', './no/such/node'], /--binary \.\/no\/such\/node is not a file that can be run/],
    [['--engine', 'firefox', '--binary', './nothing'], /firefox was not found at \.\/nothing.*apt-get install/],
    [['--command', 'node'], /--command needs \{file\}/],
    [['--command', 'no-such-shell {file}'], /could not run an empty test[^]*no-such-shell/],
    [['--impl', 'no-such-file.js'], /--impl needs the path of a built module or script/],
    [['--impl', ''], /--impl needs a value/],
    [['--filter', 'no-such-test'], /--filter "no-such-test" matches no test file/],
    [['--timeout', 'soon'], /--timeout needs a number/],
    [['--scope', 'worker'], /--scope worker is for browsers/],
    [['--update-expectations'], /needs --expectations FILE/],
    [['--engine', 'node,jsdom'], /put \{engine\} in the name/],
  ]) {
    it(`exits 2 and explains ${args.join(' ')}`, async () => {
      const { code, output } = await runKit(['--suite', 'idlharness', ...args]);
      assert.match(output, message);
      assert.equal(code, 2);
    });
  }

  it('says how to install an engine that is not on the PATH', async () => {
    const empty = folderWith({});
    const { code, output } = await runKit(['--suite', 'idlharness', '--engine', 'bun'], {
      env: { PATH: empty },
      cwd: empty,
    });
    assert.match(output, /bun was not found\. Install it \(npm install bun\)/);
    assert.equal(code, 2);
  });

  it('hands a shell the script as one word, whatever its path holds', async () => {
    const TMPDIR = join(folderWith({ 'a b\'c"$(exit 1);/keep': '' }), 'a b\'c"$(exit 1);');
    for (const file of ['{file}', '"{file}"', "'{file}'"]) {
      const args = [...suiteOf({ a: PASSES }), '--command', `"${process.execPath}" ${file}`];
      const { code, output } = await runKit(args, { env: { TMPDIR } });
      assert.equal(code, 0, output);
    }
  });

  it('runs several engines, each with its own report', async () => {
    const out = folderWith({});
    const args = ['--engine', 'node', '--engine', 'jsdom', '--json', join(out, '{engine}.json')];
    assert.equal((await runKit([...suiteOf({ a: PASSES }), ...args])).code, 0);
    const product = name => JSON.parse(readFileSync(join(out, `${name}.json`), 'utf8')).run_info.product;
    assert.deepEqual(['node', 'jsdom'].map(product), ['node.js', 'jsdom']);
  });
});

describe('millrace-conformance: --impl', function () {
  this.timeout(120_000);
  const check = `test(() => {
    assert_equals(ReadableStream.mine, true);
    assert_equals(ReadableStream.name, 'ReadableStream');
    assert_false(Object.getOwnPropertyDescriptor(self, 'ReadableStream').enumerable);
  }, "is the library's");`;
  const source = 'class ReadableStream { static mine = true; static self() { return ReadableStream; } }';
  const libraries = {
    'module.mjs': `export { ReadableStream } from './part.mjs';`,
    'module-named-js.js': `export { ReadableStream } from './part.mjs';`,
    'default-export.mjs': `${source} export default { ReadableStream };`,
    'common.cjs': `${source} module.exports = { ReadableStream };`,
    'umd.js': `(function (make) { typeof exports === 'object' ? make(exports) : make((self.Library = {})); })(
      function (exports) { ${source} exports.ReadableStream = ReadableStream; });`,
    'classic.js': `\uFEFF{ ${source} Object.defineProperty(self, 'ReadableStream', { value: ReadableStream }); }`,
  };
  let folder;
  before(() => (folder = folderWith({ ...libraries, 'part.mjs': `export ${source}` })));

  for (const name of Object.keys(libraries)) {
    it(`loads ${name}, both imported and bundled`, async () => {
      for (const engine of [[], ['--command', `"${process.execPath}" {file}`]]) {
        const { code, output } = await runKit([...suiteOf({ check }), ...engine, '--impl', join(folder, name)]);
        assert.equal(code, 0, output);
        assert.doesNotMatch(output, /replaced no class/);
      }
    });
  }

  for (const { flags, missing } of [{ flags: ['--engine', 'node'] }, installedEngine('workerd')]) {
    testUnless(missing, `gives a module no credit for the classes of ${flags[1]}`, async () => {
      const suite = suiteOf({ a: 'test(() => new WritableStream(), "writes");' });
      const { files } = await runKit([...suite, ...flags, '--impl', join(folder, 'module.mjs')]);
      assert.equal(statuses(files.a), 'OK: FAIL');
    });
  }

  it('says so when a script replaces nothing', async () => {
    const { output } = await runKit([...suiteOf({ a: PASSES }), '--impl', join(folderWith({ 'a.js': '' }), 'a.js')]);
    assert.match(output, /a\.js replaced no class/);
  });

  it('exits 2 when the library throws as it loads', async () => {
    const impl = join(folderWith({ 'a.mjs': 'throw new Error("half built");' }), 'a.mjs');
    const { code, output } = await runKit([...suiteOf({ a: PASSES }), '--impl', impl]);
    assert.match(output, /could not load .*a\.mjs[^]*half built/);
    assert.equal(code, 2);
  });

  it("keeps the tests' shims out of the library's sight", async () => {
    const impl = join(folderWith({ 'a.js': `self.seen = 'transfer' in ArrayBuffer.prototype;` }), 'a.js');
    const a = `test(() => {
      assert_equals(seen, ${'transfer' in ArrayBuffer.prototype});
      assert_equals(new ArrayBuffer(3).transfer().byteLength, 3);
    }, "shims");`;
    const { code, output } = await runKit([...suiteOf({ a }), '--impl', impl]);
    assert.equal(code, 0, output);
  });
});
