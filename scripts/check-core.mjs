// The quick check of a change to the core, on the debug build, which keeps the calls of assert().

import { execFile, spawnSync } from 'node:child_process';
import { IN_THIS_NODE, KIT } from '../test/wpt/runs.mjs';

const CHECKS = {
  'test/core': ['--expose-gc', 'scripts/test.mjs', 'test/core'],
  WPT: [KIT, ...IN_THIS_NODE.args],
  fuzzer: ['fuzz/dist/cli.mjs', '--count', '2000'],
};

const env = { ...process.env, MILLRACE_DEBUG: '1' };
if (spawnSync('npm run -s build', { shell: true, stdio: 'inherit', env }).status !== 0) process.exit(1);

for (const [name, args] of Object.entries(CHECKS)) {
  execFile(process.execPath, args, { maxBuffer: Infinity }, (failure, stdout, stderr) => {
    if (failure) process.exitCode = 1;
    console.log(failure ? `${stdout}${stderr}\n${name}: FAILED` : `${name}: ${stdout.trim().split('\n').at(-1)}`);
  });
}
