// Finds the file that --impl means: a path, or an installed package's name or subpath.
import { statSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import type { BuildOptions, ImportKind, ResolveResult } from 'esbuild';
import type { Engine } from './engines/engine.js';
import { CannotRun } from './errors.js';

/** A file of that name comes first. */
export function namesPackage(impl: string): boolean {
  return !isAbsolute(impl) && !/^\.\.?([/\\]|$)/.test(impl) && !statSync(impl, { throwIfNoEntry: false })?.isFile();
}

export function implementationName(impl: string): string {
  return namesPackage(impl) ? impl : basename(impl);
}

/** Node's own resolver cannot be asked for an import from another folder, or for what a browser would be given. */
async function resolveAsBundler(specifier: string, kind: ImportKind, options: BuildOptions): Promise<ResolveResult> {
  const { build } = await import('esbuild');
  let result!: ResolveResult;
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
          onStart(async () => void (result = await resolve(specifier, { kind, resolveDir: process.cwd() }))),
      },
    ],
  });
  return result;
}

export async function locateImplementation(impl: string, engine: Engine): Promise<string> {
  if (!namesPackage(impl)) return impl;
  const options: BuildOptions = engine.importsModules
    ? { platform: 'node', conditions: [engine.name], mainFields: ['main', 'module'] }
    : { platform: 'browser' };
  const reasons: string[] = [];
  for (const kind of ['import-statement', 'require-call'] as const) {
    const { path, errors } = await resolveAsBundler(impl, kind, options);
    if (isAbsolute(path)) return path;
    // The other notes are advice on configuring esbuild.
    reasons.push(...errors.flatMap(error => error.notes.filter(note => note.location).map(note => note.text)));
  }
  const reason = reasons[0]?.replace(/:$/, '.') ?? 'Check the spelling, or install the package there.';
  throw new CannotRun(
    `--impl needs the path of a built module or script, or an installed package's name or subpath. ` +
      `"${impl}" is neither, seen from ${process.cwd()}. ${reason}`,
  );
}
