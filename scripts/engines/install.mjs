// Installs the older engines of catalog.mjs, or those named, leaving alone any that is there already.
// Each gets an executable, CACHE/NAME/run, that takes the command line of its family.

import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CACHE, CATALOG, chooseEngines } from './catalog.mjs';
import { installFromDebian } from './debian.mjs';
import { quote, requireTool, run, Unavailable } from './shell.mjs';

function installFromConda({ conda, program }, folder) {
  requireTool('micromamba', 'see https://mamba.readthedocs.io');
  const prefix = join(folder, 'env');
  run(
    'micromamba',
    'create',
    '--yes',
    '--quiet',
    '--prefix',
    prefix,
    '--override-channels',
    '-c',
    'conda-forge',
    conda,
  );
  return `exec ${quote(join(prefix, 'bin', program))} "$@"`;
}

function installFromNpm({ npm, program }, folder) {
  run('npm', 'install', '--prefix', folder, '--no-save', '--no-audit', '--no-fund', '--ignore-scripts', npm);
  return `exec ${quote(join(folder, 'node_modules', npm.replace(/@[^@]+$/, ''), 'bin', program))} "$@"`;
}

function install({ source, binary }) {
  const heading = `#!/bin/sh\n# ${JSON.stringify(source)}\n`;
  if (existsSync(binary) && readFileSync(binary, 'utf8').startsWith(heading)) return 'already installed';
  if (process.platform !== 'linux' || process.arch !== 'x64') throw new Unavailable('needs Linux on x86-64');
  const folder = dirname(binary);
  mkdirSync(folder, { recursive: true });
  const installer = source.conda ? installFromConda : source.npm ? installFromNpm : installFromDebian;
  // The executable appears last and whole, so an interrupted install is never taken for a finished one.
  writeFileSync(`${binary}.partial`, `${heading}${installer(source, folder)}\n`, { mode: 0o755 });
  renameSync(`${binary}.partial`, binary);
  return 'installed';
}

const older = CATALOG.filter(engine => engine.source);
const names = process.argv.slice(2);
const chosen = names.length > 0 ? chooseEngines(names, older) : older;
console.log(`Older engines, in ${CACHE}:`);
for (const engine of chosen) {
  try {
    console.log(`  ${engine.name}: ${install(engine)}`);
  } catch (error) {
    console.error(`  ${engine.name}: ${error instanceof Unavailable ? 'SKIPPED, as it' : 'FAILED:'} ${error.message}`);
    if (!(error instanceof Unavailable)) process.exitCode = 1;
  }
}
