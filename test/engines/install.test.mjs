import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { folderWith, fromRoot, testUnless } from '../../wpt/test/helpers.mjs';

const notLinux = process.platform === 'linux' && process.arch === 'x64' ? undefined : 'needs Linux on x86-64';

function node(script, args, env) {
  const options = { encoding: 'utf8', env: { ...process.env, ...env } };
  const { status, stdout, stderr } = spawnSync(process.execPath, [fromRoot(script), ...args], options);
  return { status, output: stdout + stderr };
}

/** An empty cache with an awkward name, and a micromamba that runs this shell code. */
function machineWith(micromamba) {
  const tools = folderWith({ micromamba: `#!/bin/sh\n${micromamba}` });
  chmodSync(join(tools, 'micromamba'), 0o755);
  return { MILLRACE_ENGINES: join(folderWith({}), "it's $HOME"), PATH: tools + delimiter + process.env.PATH };
}

describe('Installing older engines', function () {
  this.timeout(120_000);
  const install = env => node('scripts/engines/install.mjs', ['node-18'], env);

  testUnless(notLinux, 'makes an executable, once', () => {
    const env = machineWith('mkdir "$5" "$5/bin" && ln -s /bin/echo "$5/bin/node"');
    assert.match(install(env).output, /node-18: installed/);
    assert.match(install(env).output, /node-18: already installed/);
    assert.equal(execFileSync(join(env.MILLRACE_ENGINES, 'node-18/run'), ['a  b'], { encoding: 'utf8' }), 'a  b\n');
  });

  testUnless(notLinux, 'fails with the cause, and leaves nothing that looks installed', () => {
    const env = machineWith('echo "No space left" >&2; exit 1');
    const { status, output } = install(env);
    assert.match(output, /node-18: FAILED[^]*No space left/);
    assert.deepEqual([status, existsSync(join(env.MILLRACE_ENGINES, 'node-18/run'))], [1, false]);
  });

  it('is what test:engines asks for when a named engine is absent', () => {
    const { status, output } = node('test/engines/run.mjs', ['node-18'], { MILLRACE_ENGINES: folderWith({}) });
    assert.match(output, /node-18 is not installed: run "npm run engines:older"/);
    assert.equal(status, 2);
  });
});
