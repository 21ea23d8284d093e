// Builds the package, and in a contributor's clone the kit and the fuzzer too.

import { spawnSync } from 'node:child_process';

const { INIT_CWD = '', npm_command: command, _PACOTE_NO_PREPARE_: clonesByNpm } = process.env;

// For a git URL, npm runs this in a clone of its own: once as it installs the build tools, and again from the user's project.
const isContributors = !clonesByNpm && command !== 'pack' && INIT_CWD.startsWith(process.cwd());

const build = `npm run -s ${isContributors ? 'build:all' : 'build'}`;
process.exit(spawnSync(build, { shell: true, stdio: 'inherit' }).status ?? 1);
