import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { CATALOG } from '../../scripts/engines/catalog.mjs';
import { isFlawedIn, judge } from './judge.mjs';
import { isSetAside } from './set-aside.mjs';
import { readRecord, scoresToReach, supportTable } from './support.mjs';

/** One file whose subtests, named a, b..., have these statuses. */
const files = (...statuses) => [
  {
    id: '/streams/a.any.html',
    suite: 'wpt',
    status: 'OK',
    message: '',
    missing: 0,
    subtests: statuses.map((status, index) => ({ name: 'abc'[index], status, message: '' })),
  },
];

async function verdictOn(results, { recorded = {}, later = results } = {}) {
  const { faults, notes } = await judge('node', results, recorded, async variant => later[variant]);
  const brief = list => list.map(({ title, findings }) => `${title}: ${findings.map(({ subtest }) => subtest)}`);
  return { faults: brief(faults), notes: brief(notes) };
}

describe('The verdict on an engine', () => {
  it('names a subtest lost against bare, and not a failure that bare shares', async () => {
    const { faults } = await verdictOn({ bare: files('PASS', 'FAIL'), replace: files('FAIL', 'FAIL') });
    assert.deepEqual(faults, ['Passes bare, lost with replace: a']);
  });

  it('holds the loader to the default script', async () => {
    const { faults } = await verdictOn({ bare: files('FAIL'), default: files('PASS'), loader: files('FAIL') });
    assert.deepEqual(faults, ['Passes default, lost with loader: a']);
  });

  it('needs the bare run of a file that any script fails', () => {
    const id = '/streams/a.any.html';
    assert.equal(isFlawedIn({ default: files('PASS'), replace: files('PASS') })(id, 'wpt'), false);
    assert.equal(isFlawedIn({ default: files('PASS'), replace: files('FAIL') })(id, 'wpt'), true);
  });

  it('excuses a listed subtest only on its engine and with its script', () => {
    const loss = {
      id: '/streams/readable-streams/patched-global.any.html',
      subtest: 'ReadableStream tee() should not touch Object.prototype properties',
    };
    const places = [
      ['deno-1.46', 'replace'],
      ['deno-1.46', 'default'],
      ['deno', 'replace'],
    ];
    assert.deepEqual(
      places.map(([engine, variant]) => isSetAside({ ...loss, engine, variant })),
      [true, false, false],
    );
  });

  it('only mentions a loss that does not come again', async () => {
    const later = { bare: files('PASS'), default: files('PASS') };
    const { faults, notes } = await verdictOn({ ...later, default: files('TIMEOUT') }, { later });
    assert.deepEqual([faults, notes.length], [[], 1]);
  });

  it('fails a script that has lost one of its recorded gains', async () => {
    const results = { bare: files('FAIL', 'FAIL'), default: files('PASS', 'FAIL') };
    const owing = (passed, later) => verdictOn(results, { recorded: { wpt: { default: { passed } } }, later });
    assert.match((await owing(2)).faults.join(), /^wpt passes 1 with default, below the recorded 2 .*: b$/);
    assert.deepEqual((await owing(1)).faults, []);
    assert.deepEqual((await owing(2, { default: files('PASS', 'PASS') })).faults, []);
  });

  it("holds a version that has moved only to the replace script's record", () => {
    const entry = { version: '156.0.1', scores: { wpt: { bare: 1, default: 2, replace: 3 } } };
    assert.deepEqual(scoresToReach(entry, '156.0.1').wpt, { default: 2, replace: 3 });
    assert.deepEqual(scoresToReach(entry, '156.0.2'), { wpt: { replace: 3 } });
  });
});

describe('The support table', () => {
  it('has what was recorded, for every engine', () => {
    const record = readRecord();
    assert.deepEqual(
      Object.keys(record),
      CATALOG.map(({ name }) => name),
    );
    const rowsOf = text => text.match(/^\| [A-Z].*\d.*\|$/gm).map(row => row.replace(/ +/g, ' '));
    const [, table] = readFileSync(new URL('../../docs/support.md', import.meta.url), 'utf8').split(
      /<!-- \/?support -->/,
    );
    assert.deepEqual(rowsOf(table), rowsOf(supportTable(record)));
  });
});
