// Builds dist/: the runner as plain modules, and src/guest/ as classic scripts that any engine can load.
// Types are checked by the typecheck script, not here.
import { build } from 'esbuild';
import { rmSync } from 'node:fs';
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
  entryPoints: ['src/guest/kit.ts', 'src/guest/controller.ts'],
  outdir: 'dist/guest',
  bundle: true,
  format: 'iife',
  target: 'es2018',
});
