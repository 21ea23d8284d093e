import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FAULTY, fromRoot, runNode, scratchFolder } from './helpers.mjs';

describe('npm run fuzz', function () {
  this.timeout(300_000);
  const folder = scratchFolder();
  const cli = (...args) => runNode([fromRoot('fuzz/dist/cli.mjs'), ...args], folder.path);
  const faulty = ['--actual', fileURLToPath(FAULTY)];

  before(() => {
    const files = {
      'empty.mjs': 'export {};',
      'cut-short.json': '{"version":1,',
      'other.json': '{"name":"millrace"}',
      'newer.json': '{"version":2}',
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder.path, name), text);
  });

  it('compares the ponyfill with the reference by default, and exits with 0', () => {
    const { status, stdout } = cli('--count', '20', '--seed', '1');
    assert.match(stdout, /^Seed 1, strict mode\n20 programs, \d+ inconclusive, 0 distinct divergences/);
    assert.equal(status, 0);
  });

  it('loads a CommonJS build', () => {
    assert.equal(cli('--count', '20', '--seed', '1', '--actual', fromRoot('dist/ponyfill.js')).status, 0);
  });

  it('exits with 1 on a divergence, and saves a case that opens again', () => {
    const found = cli(...faulty, '--seed', '1', '--save', 'saved cases');
    assert.equal(found.status, 1, found.stderr);
    const saved = join(folder.path, 'saved cases');
    assert.deepEqual(readdirSync(saved).sort(), ['divergence-1-1.json', 'divergence-1-1.mjs']);
    const script = readFileSync(join(saved, 'divergence-1-1.mjs'), 'utf8');
    assert.ok(found.stdout.includes(script));
    assert.equal(JSON.parse(readFileSync(join(saved, 'divergence-1-1.json'), 'utf8')).version, 1);

    const replay = ['--replay', 'saved cases/divergence-1-1.json'];
    const again = cli(...replay, ...faulty);
    assert.ok(again.stdout.includes(script), again.stdout);
    assert.equal(again.status, 1);
    assert.equal(cli(...replay).status, 0);
  });

  it('lists its options', () => {
    const { status, stdout } = cli('--help');
    assert.match(stdout, /--replay FILE/);
    assert.equal(status, 0);
  });

  for (const [args, message] of [
    ['--count 0', /count must be a whole number, 1 or more/],
    ['--count many', /count must be a whole number/],
    ['--seed 1.5', /seed must be a whole number/],
    ['--mode loose', /mode must be "strict" or "standard"/],
    ['--max-divergences 0', /must be a whole number, 1 or more/],
    ['--fast', /Unknown option '--fast'/],
    ['--actual missing.mjs', /missing\.mjs does not exist; check the path/],
    ['--actual empty.mjs', /actual implementation has no ReadableStream/],
    ['--expected empty.mjs', /expected implementation has no ReadableStream/],
    ['--replay missing.json', /written by --save.*no such file/],
    ['--replay cut-short.json', /written by --save.*cut-short\.json/],
    ['--replay other.json', /not a program/],
    ['--replay newer.json', /format version 2; use a newer fuzzer/],
  ]) {
    it(`exits with 2 and says why for ${args}`, () => {
      const { status, stderr } = cli(...args.split(' '));
      assert.match(stderr, message);
      assert.match(stderr, /--help/);
      assert.doesNotMatch(stderr, /^\s+at /m);
      assert.equal(status, 2);
    });
  }
});
