// Finds the file that --impl means: a path, or an installed package's name or subpath.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import type { BuildOptions, ImportKind } from 'esbuild';
import type { Engine } from './engines/engine.js';
import { CannotRun } from './errors.js';
import type { Library } from './results.js';

/** A file of that name comes first. */
export function namesPackage(impl: string): boolean {
  return !isAbsolute(impl) && !/^\.\.?([/\\]|$)/.test(impl) && !(existsSync(impl) && statSync(impl).isFile());
}

export function implementationName(impl: string): string {
  return namesPackage(impl) ? impl : basename(impl);
}

/** The nearest package above a file. A package.json with no name only sets its folder's module type. */
export function libraryOf(path: string): Library | undefined {
  const folder = dirname(resolve(path));
  if (folder === resolve(path) || basename(folder) === 'node_modules') return undefined;
  try {
    const { name, version = '' } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    if (typeof name === 'string') return { name, version: String(version) };
  } catch {
    // None here.
  }
  return libraryOf(folder);
}

/** Node's own resolver cannot be asked for an import from another folder, or for what a browser would be given. */
async function resolveAsBundler(specifier: string, kind: ImportKind, options: BuildOptions): Promise<string> {
  const { build } = await import('esbuild');
  let path = '';
  await build({
    ...options,
    stdin: { contents: '' },
    bundle: true,
    write: false,
    logLevel: 'silent',
    plugins: [
      {
        name: 'resolve',
        setup: ({ onStart, resolve }) =>
          onStart(async () => void ({ path } = await resolve(specifier, { kind, resolveDir: process.cwd() }))),
      },
    ],
  });
  return path;
}

function remedyFor(specifier: string): string {
  try {
    createRequire(join(process.cwd(), 'index.js')).resolve(specifier);
  } catch (error) {
    const isHidden = (error as NodeJS.ErrnoException).code === 'ERR_PACKAGE_PATH_NOT_EXPORTED';
    if (isHidden) return 'The package does not export it: choose from the "exports" of its package.json.';
  }
  return 'Check the spelling, or install the package there.';
}

export async function locateImplementation(impl: string, engine: Engine): Promise<string> {
  if (!namesPackage(impl)) return impl;
  const options: BuildOptions = engine.importsModules
    ? { platform: 'node', conditions: [engine.name], mainFields: ['main', 'module'] }
    : { platform: 'browser' };
  for (const kind of ['import-statement', 'require-call'] as const) {
    const path = await resolveAsBundler(impl, kind, options);
    if (isAbsolute(path)) return path;
  }
  throw new CannotRun(
    `--impl needs the path of a built module or script, or an installed package's name or subpath. ` +
      `"${impl}" is neither, seen from ${process.cwd()}. ${remedyFor(impl)}`,
  );
}
