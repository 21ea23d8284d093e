// Reports how much of lib/ the project's own tests reach in Node, through the debug build's source maps.

import { spawnSync } from 'node:child_process';

const TEXT = ['streams', 'host-codecs', 'fuzz'].map(name => `test/text/${name}.test.mjs`);

/** Not upstream WPT, and not the tests that check the minified bundles or the tarball. */
const TESTS = [
  'test/core',
  'test/extensions',
  'test/platform',
  'test/interop',
  ...TEXT,
  'test/hosts/scripts.slow.test.mjs',
];

const run = (command, env) =>
  spawnSync(command, { shell: true, stdio: 'inherit', env: { ...process.env, ...env } }).status ?? 1;

const status =
  run('npm run -s build', { MILLRACE_DEBUG: '1' }) ||
  run(`npx c8 node --expose-gc scripts/test.mjs ${TESTS.join(' ')}`);
const restored = run('npm run -s build', { MILLRACE_DEBUG: '0' });
process.exit(status || restored);
