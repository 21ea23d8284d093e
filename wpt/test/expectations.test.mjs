import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { judge, readExpectations, updated } from '../dist/expectations.js';
import { folderWith, runKit, suiteOf } from './helpers.mjs';

const ID = '/streams/a.any.html';
const fileWith = content => join(folderWith({ 'expected.json': content }), 'expected.json');
const expecting = entry => readExpectations(fileWith(JSON.stringify({ version: 1, tests: { [ID]: entry } })));

function result(subtests, status = 'OK', missing = 0) {
  const list = Object.entries(subtests).map(([name, status]) => ({ name, status, message: '' }));
  return [{ id: ID, status, message: '', missing, subtests: list }];
}

function surprises(files, expectations, selected = true) {
  const findings = judge(files, expectations, () => selected).filter(finding => !finding.isExpected);
  return findings.map(({ status, subtest }) => `${status} ${subtest ?? 'file'}`);
}

describe('millrace-conformance: expectations', function () {
  this.timeout(120_000);
  const xFails = () => expecting({ subtests: { x: { status: 'FAIL', reason: 'why' } } });

  it('accepts a listed failure, and nothing else', () => {
    assert.deepEqual(surprises(result({ x: 'FAIL', y: 'PASS' }), xFails()), []);
    assert.deepEqual(surprises(result({ x: 'FAIL', y: 'FAIL' }), xFails()), ['FAIL y']);
    assert.deepEqual(surprises(result({ x: 'PASS' }), xFails()), ['PASS x']);
    assert.deepEqual(surprises(result({ x: 'TIMEOUT' }), xFails()), ['TIMEOUT x']);
    assert.deepEqual(surprises(result({ x: 'FAIL' }, 'ERROR'), xFails()), ['ERROR file']);
  });

  it('reports an entry that names nothing, unless it was filtered out', () => {
    assert.deepEqual(surprises(result({ y: 'PASS' }), xFails()), ['ABSENT x']);
    assert.deepEqual(surprises([], xFails()), ['ABSENT file']);
    assert.deepEqual(surprises([], xFails(), false), []);
  });

  it('notices a broken file that loses more subtests than it did, or is mended', () => {
    const broken = expecting({ status: 'ERROR', missing: 2 });
    assert.deepEqual(surprises(result({}, 'ERROR', 2), broken), []);
    assert.deepEqual(surprises(result({}, 'ERROR', 3), broken), ['ERROR file']);
    assert.deepEqual(surprises(result({ x: 'PASS' }), broken), ['OK file']);
  });

  it('allows any of a list of statuses, and keeps the list on update', () => {
    const varies = expecting({ subtests: { x: { status: ['PASS', 'FAIL'], reason: 'why' } } });
    for (const x of ['PASS', 'FAIL']) {
      assert.deepEqual(surprises(result({ x }), varies), []);
      assert.deepEqual(
        updated(varies, result({ x }), () => true).tests.get(ID).subtests,
        varies.tests.get(ID).subtests,
      );
    }
  });

  it('keeps reasons through an update in which the file crashed early', () => {
    const crashed = updated(xFails(), result({}, 'CRASH', 1), () => true);
    const recovered = updated(crashed, result({ x: 'FAIL' }), () => true);
    assert.deepEqual(recovered.tests.get(ID).subtests.get('x'), { status: 'FAIL', reason: 'why' });
    assert.equal(recovered.tests.get(ID).status, undefined);
  });

  it('reads the same with a byte-order mark, CRLF or UTF-16', () => {
    const text = JSON.stringify({ version: 1, tests: { [ID]: { subtests: { é: { status: 'FAIL' } } } } }, null, 2);
    const windows = '\uFEFF' + text.replaceAll('\n', '\r\n');
    for (const content of [windows, Buffer.from(windows, 'utf16le'), Buffer.from(windows, 'utf16le').swap16()]) {
      assert.deepEqual(readExpectations(fileWith(content)), readExpectations(fileWith(text)));
    }
    assert.throws(() => readExpectations(fileWith(Buffer.from(text, 'latin1'))), /not valid UTF-8; save it as UTF-8/);
  });

  it('names what is wrong with a bad file', () => {
    assert.throws(() => readExpectations(fileWith('{"version": 1,}')), /expected\.json: it is not valid JSON/);
    assert.throws(() => readExpectations(fileWith('{"version": 2}')), /version 2.*update millrace-conformance/);
    assert.throws(() => readExpectations(fileWith('{"tests": {}}')), /must have "version": 1/);
    assert.throws(() => readExpectations('absent.json'), /Add --update-expectations to create it/);
    assert.throws(
      () => expecting({ subtests: { x: { status: 'fail' } } }),
      /"x" in .* has the status "fail"; use PASS/,
    );
    assert.throws(() => expecting({ subtest: {} }), /has the key "subtest"/);
  });

  it('creates, enforces and updates a file, keeping reasons and what was filtered out', async () => {
    const fails = name => `test(() => assert_true(false), "${name}");`;
    const path = join(folderWith({}), 'new', 'expected.json');
    const run = (tests, ...flags) => runKit([...suiteOf(tests), '--expectations', path, ...flags]);
    const before = { a: fails('__proto__') + fails('mended'), b: fails('other') };
    assert.match((await run(before, '--update-expectations')).output, /no "reason" yet: 3/);

    writeFileSync(path, readFileSync(path, 'utf8').replaceAll('"reason": ""', '"reason": "the host"'));
    const known = await run(before, '--verbose');
    assert.match(known.output, /Expected failures:[^]*FAIL mended\n +Reason: the host/);
    assert.equal(known.code, 0);

    const after = { a: fails('__proto__') + 'test(() => {}, "mended");', b: 'test(() => {}, "other");' };
    const surprised = await run(after, '--filter', '/a.any');
    assert.match(surprised.output, /PASS \(expected FAIL\) mended/);
    assert.equal(surprised.code, 1);

    assert.equal((await run(after, '--filter', '/a.any', '--update-expectations')).code, 0);
    const entry = { status: 'FAIL', reason: 'the host' };
    assert.deepEqual(JSON.parse(readFileSync(path, 'utf8')), {
      version: 1,
      tests: { [ID]: { subtests: { ['__proto__']: entry } }, '/streams/b.any.html': { subtests: { other: entry } } },
    });
  });
});
