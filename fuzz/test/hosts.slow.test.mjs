import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { missingBrowser } from 'millrace-conformance/browsers';
import { describeUnless, missingEngine } from '../../test/hosts/hosts.mjs';
import { fromRoot, runNode, scratchFolder } from './helpers.mjs';

const NODE_26 = fromRoot('scripts/engines/node_modules/.bin/node');
const FAULTY_SCRIPT = fromRoot('fuzz/test/faulty-script.cjs');
const ALLOWED = fromRoot('fuzz/test/allowed');
const BOTH = ['polyfill.js', 'polyfill.replace.js'];
/** `mostSetAside` is the share of programs that may prove nothing. */
const HOSTS = [
  { name: 'Node 26', prefix: 'node.', host: NODE_26, missing: missingEngine(NODE_26) },
  { name: 'Chromium', prefix: 'chromium.', host: 'chromium', missing: missingBrowser('chromium') },
  {
    name: 'WebKit',
    host: 'webkit',
    missing: missingBrowser('webkit'),
    // The default script replaces here. docs/fuzzing.md says why another frame may not write.
    scripts: ['polyfill.js'],
    flags: ['--without', String.raw`other\.(getWriter|close|abort|pipe)`],
  },
  {
    name: 'workerd',
    host: 'workerd',
    missing: missingEngine(fromRoot('scripts/engines/node_modules/.bin/workerd')),
    // Its own streams are far from the Standard.
    mostSetAside: 0.35,
  },
];
const COUNT = 1000;

function countSetAside(stdout) {
  const counts = /; set aside: (.*)/.exec(stdout)[1].match(/\d+/g) ?? [];
  return counts.reduce((sum, count) => sum + Number(count), 0);
}

describe('npm run fuzz:hosts', function () {
  this.timeout(300_000);
  const folder = scratchFolder();
  const cli = (...args) => runNode([fromRoot('fuzz/dist/hosts-cli.mjs'), ...args], folder.path);

  function write(name, text) {
    writeFileSync(join(folder.path, name), text);
    return name;
  }

  /** Runs these expressions, a turn each, bare and after a script with this text. */
  function replay(host, script, steps) {
    const program = { kind: 'hosts', version: 1, steps: steps.map((step, i) => ({ label: `step#${i}`, ...step })) };
    const files = ['--script', write('script.cjs', script), '--replay', write('program.json', JSON.stringify(program))];
    return cli('--host', host, ...files);
  }

  for (const { name, prefix, host, missing, scripts = BOTH, flags = [], mostSetAside = 0.03 } of HOSTS) {
    describeUnless(missing, `in ${name}`, () => {
      const fuzz = (script, ...args) => cli('--host', host, '--script', script, '--seed', '1', ...flags, ...args);

      for (const script of scripts) {
        it(`finds that ${script} changes nothing`, () => {
          const { status, stdout, stderr } = fuzz(
            fromRoot(`dist/${script}`),
            `--count=${COUNT}`,
            '--max-divergences=3',
          );
          assert.equal(status, 0, stdout + stderr);
          assert.match(stdout, RegExp(`^${COUNT} programs, 0 distinct divergences`, 'm'));
          assert.ok(countSetAside(stdout) < COUNT * mostSetAside, `Too many programs proved nothing: ${stdout}`);
        });
      }

      // One of these fails when its limit is lifted, and its allowance should then go.
      for (const file of readdirSync(ALLOWED).filter(file => prefix && file.startsWith(prefix))) {
        const allowance = file.split('.')[1].replace('-', ' ');
        it(`still needs to allow for "${allowance}"`, () => {
          const { stdout } = fuzz(fromRoot('dist/polyfill.replace.js'), '--replay', join(ALLOWED, file));
          assert.ok(stdout.includes(`set aside: 1 ${allowance}`), stdout);
        });
      }

      it('catches a faulty script, and saves a shrunk program that opens again', () => {
        const { status, stdout, stderr } = fuzz(FAULTY_SCRIPT, '--count=500', '--max-divergences=1', `--save=${name}`);
        assert.equal(status, 1, stdout + stderr);
        const saved = join(folder.path, name, 'host-1-1.json');
        const { steps } = JSON.parse(readFileSync(saved, 'utf8'));
        assert.ok(steps.length <= 6 && steps.some(({ code }) => code.includes('.clone()')), stdout);
        assert.equal(fuzz(FAULTY_SCRIPT, '--replay', saved).status, 1);
        assert.equal(fuzz('none', '--replay', saved).status, 0);
      });

      it('reports an unhandled rejection', () => {
        const script = 'Blob.prototype.slice = () => void Promise.reject(new RangeError());';
        const { stdout } = replay(host, script, [{ code: 'void new Blob([]).slice()' }]);
        assert.match(stdout, /script: unhandled rejection: RangeError/);
      });
    });
  }

  describe('in this Node', () => {
    const host = process.execPath;

    it('prints a program that runs by itself', () => {
      const steps = [{ code: "void (body1 = new Response('lost').clone())" }, { code: 'body1.text()' }];
      const { stdout } = replay(host, readFileSync(FAULTY_SCRIPT, 'utf8'), steps);
      const printed = write('printed.mjs', stdout.slice(stdout.indexOf('// '), stdout.indexOf('process.exit')));
      const run = (...flags) => spawnSync(host, [...flags, printed], { cwd: folder.path, encoding: 'utf8' }).stdout;
      assert.equal(run(), 'step#0 undefined\nstep#1 lost\n');
      assert.equal(run('--require', FAULTY_SCRIPT), 'step#0 undefined\nstep#1 \n');
    });

    it('reports a crash', () => {
      const { stdout } = replay(host, 'Blob.prototype.slice = () => process.exit(7);', [
        { code: 'new Blob([]).slice()' },
      ]);
      assert.match(stdout, /script: the process ends with code 7/);
    });

    for (const [title, bare, scripted, status] of [
      ['allows an added code', undefined, 'A', 0],
      ['reports a lost code', 'A', undefined, 1],
      ['reports a changed code', 'A', 'B', 1],
    ]) {
      it(title, () => {
        const [before, after] = [bare, scripted].map(code => JSON.stringify(code));
        const code = `Object.assign(new TypeError(), { code: globalThis.changed ? ${after} : ${before} })`;
        assert.equal(replay(host, 'globalThis.changed = true;', [{ code }]).status, status);
      });
    }

    it('reports a side of a transferred TransformStream that is left unlocked', () => {
      const { stdout } = replay(host, 'globalThis.structuredClone = () => new TransformStream();', [
        { code: 'void (pair1 = new TransformStream())' },
        { label: 'transfer-pair#1', code: 'void structuredClone(pair1, { transfer: [pair1] })' },
        { label: 'readable.locked#2', code: 'pair1.readable.locked' },
      ]);
      assert.match(stdout, /readable.locked: returns true → returns false/);
    });

    for (const [outcome, late, isAllowed] of [
      ["another of the program's reasons", 'Promise.reject(error1)', true],
      ['a hang', 'new Promise(() => {})', false],
      ['a copy of the reason', "Promise.reject(new Error('why2'))", false],
      ['an error that nobody gave', 'Promise.reject(new RangeError())', false],
    ]) {
      it(`${isAllowed ? 'allows' : 'reports'} ${outcome} after a late call`, () => {
        const { stdout, status } = replay(host, 'globalThis.changed = true;', [
          { code: "void ((error1 = reason('why1')), (busy1 = false))" },
          { label: 'other.abort#1', code: 'void ((busy1 = true), queueMicrotask(() => (busy1 = false)))' },
          { code: `globalThis.changed && busy1 ? ${late} : Promise.reject(reason('why2'))`, sameTick: true },
        ]);
        assert.deepEqual([status, stdout.includes('set aside: 1 late call')], [isAllowed ? 0 : 1, isAllowed], stdout);
      });
    }

    const ask = { code: 'typeof changed' };
    for (const [excuse, steps] of Object.entries({
      unrepeatable: [{ code: 'Math.random()' }],
      racing: [
        { code: 'void Promise.resolve().then(() => (flag1 = true))' },
        { code: '[flag1, typeof changed]', sameTick: true },
      ],
      'nonstandard host': [{ code: 'WritableStream === globalThis.WritableStream' }, ask],
      'failing when bare': [{ code: 'void Promise.reject(new Error())' }, ask],
    })) {
      it(`sets a difference aside as ${excuse}`, () => {
        const { status, stdout } = replay(host, 'globalThis.changed = true;', steps);
        assert.ok(stdout.includes(`set aside: 1 ${excuse}`), stdout);
        assert.equal(status, 0);
      });
    }

    for (const [title, args, message] of [
      ['a bad count', () => ['--count', '0'], /count must be a whole number, 1 or more/],
      ['an unknown host', () => ['--host', 'opera'], /opera does not exist; give chromium/],
      ['a binary for Node', () => ['--binary', host], /--binary is for a browser or workerd/],
      ['a missing script', () => ['--script', 'missing.js'], /missing\.js does not exist/],
      ['a script that throws', () => ['--script', write('throws.cjs', 'throw Error("no")')], /could not start.*: no/],
      ['a core program', () => ['--replay', fromRoot('fuzz/test/cases/close-after-hand-over.json')], /not a program/],
    ]) {
      it(`exits with 2 and says why for ${title}`, () => {
        const { status, stderr } = cli('--host', host, ...args());
        assert.match(stderr, message);
        assert.equal(status, 2);
      });
    }
  });
});
