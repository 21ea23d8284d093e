import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderWith, fromRoot, runCommand } from './helpers.mjs';

describe('millrace-conformance: the packed kit', function () {
  this.timeout(180_000);
  let options, packed;

  // Its declared dependencies, and no others, are linked in: installing them would need the network.
  before(() => {
    const cwd = folderWith({});
    const pack = ['pack', fromRoot('wpt'), '--ignore-scripts', '--json', '--offline'];
    [packed] = Object.values(JSON.parse(execFileSync('npm', pack, { cwd, encoding: 'utf8' })));
    execFileSync('tar', ['-xzf', packed.filename], { cwd });
    const { bin, dependencies } = JSON.parse(readFileSync(join(cwd, 'package/package.json'), 'utf8'));
    for (const name of Object.keys(dependencies)) {
      const link = join(cwd, 'node_modules', name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync([`wpt/node_modules/${name}`, `node_modules/${name}`].map(fromRoot).find(existsSync), link);
    }
    options = {
      cwd,
      kit: join(cwd, 'package', bin['millrace-conformance']),
      env: { WPT_DIR: '', XDG_CACHE_HOME: cwd },
    };
  });

  it('holds no file of upstream WPT', () => {
    const tests = packed.files.map(file => file.path).filter(path => path.endsWith('.any.js'));
    assert.ok(tests.length > 0 && tests.every(path => path.startsWith('suite/millrace/')));
  });

  it('runs its own suites and the fuzzer outside the checkout', async () => {
    const impl = ['--impl', fromRoot('reference-impl/dist/reference.mjs'), '--timeout', '60'];
    for (const args of [
      ['--filter', 'idlharness', '--filter', 'locks'],
      ['--filter', 'locks', '--engine', 'jsdom'],
      ['--fuzz', '--programs', '20'],
    ]) {
      const { code, output } = await runCommand([...impl, ...args], options);
      assert.equal(code, 0, output);
    }
  });
});
