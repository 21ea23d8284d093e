// Builds dist/: the runner as plain modules, and src/guest/ as classic scripts that any engine can load.
// Types are checked by the typecheck script, not here.
import { build } from 'esbuild';
import { execSync } from 'node:child_process';
import { copyFileSync, cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const absWorkingDir = fileURLToPath(new URL('..', import.meta.url));
rmSync(new URL('../dist', import.meta.url), { recursive: true, force: true });

await build({
  absWorkingDir,
  entryPoints: ['src/*.ts', ...['engines', 'hosts', 'report', 'suites', 'system'].map(folder => `src/${folder}/*.ts`)],
  outdir: 'dist',
  format: 'esm',
  target: 'node20',
});

await build({
  absWorkingDir,
  entryPoints: ['src/guest/kit.ts', 'src/guest/controller.ts', 'src/guest/realm.ts'],
  outdir: 'dist/guest',
  bundle: true,
  format: 'iife',
  target: 'es2018',
});

// WPT's harness, which npm has only inside wpt-runner. Its releases after 5 refuse Node 20.
cpSync(new URL('../HARNESS-LICENSE', import.meta.url), new URL('../dist/harness/LICENSE', import.meta.url));
for (const name of ['testharness.js', 'idlharness.js']) {
  const source = createRequire(import.meta.url).resolve(`wpt-runner/testharness/${name}`);
  copyFileSync(source, new URL(`../dist/harness/${name}`, import.meta.url));
}

// The fuzzer and the reference implementation are not published, so the kit carries them.
for (const workspace of ['reference-impl', 'fuzz']) {
  const cwd = fileURLToPath(new URL(`../../${workspace}`, import.meta.url));
  if (!existsSync(`${cwd}/dist`)) execSync('npm run --silent build', { cwd, stdio: 'inherit' });
}

const licences = ['fast-check', 'pure-rand'].map(name => {
  const folder = createRequire(import.meta.url)
    .resolve(`${name}/package.json`)
    .replace(/package\.json$/, '');
  return `/*! This file includes ${name}.\n\n${readFileSync(`${folder}LICENSE`, 'utf8')}*/`;
});

await build({
  absWorkingDir,
  entryPoints: ['src/guest/fuzz.ts'],
  outdir: 'dist/guest',
  bundle: true,
  format: 'iife',
  target: 'es2022',
  keepNames: true,
  banner: { js: `'use strict';\n${licences.join('\n')}` },
});
