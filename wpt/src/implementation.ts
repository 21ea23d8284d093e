// Turns --impl into the script that loads it.
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script as ClassicScript } from 'node:vm';
import type { Engine } from './engines/engine.js';
import { CannotRun, messageOf } from './errors.js';
import type { Script } from './protocol.js';

function isModule(path: string, source: string): boolean {
  if (/\.(mjs|[cm]?ts|cjs)$/.test(path)) return true;
  try {
    new ClassicScript(source);
  } catch (error) {
    // Other syntax errors are left for the engine, which may know newer syntax than this Node.
    return /\b(import|export|await)\b/.test(messageOf(error));
  }
  const usesCommonJs = /\bmodule\.exports\b|^\s*exports\.\w+\s*=|^(const|let|var) .*\brequire\(/m.test(source);
  return usesCommonJs && !/typeof (module|exports)\b/.test(source);
}

/** The URL from which a script could import the classes, if the file is a module. */
export function importUrlOf(file: string): string | undefined {
  return isModule(file, readFileSync(file, 'utf8')) ? pathToFileURL(file).href : undefined;
}

async function bundle(path: string, format: 'iife' | 'esm', target?: string): Promise<string> {
  const { build } = await import('esbuild');
  const contents = `import * as exported from ${JSON.stringify(path)}; millraceKit.adopt(exported);`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: dirname(path) },
    bundle: true,
    format,
    banner: { js: '"use strict";' },
    keepNames: true,
    // keepNames adds static blocks to classes, which older browsers cannot parse.
    target,
    supported: { 'top-level-await': true },
    ignoreAnnotations: true,
    write: false,
    logLevel: 'silent',
  });
  return outputFiles[0]!.text;
}

async function asClassicScript(path: string, { isBrowser: canWait, syntax }: Engine): Promise<Omit<Script, 'name'>> {
  try {
    return await bundle(path, 'iife', syntax).then(
      source => ({ source }),
      async error => {
        if (!canWait) throw error;
        // Only this format allows top-level await.
        const body = await bundle(path, 'esm', syntax);
        return {
          source: `millraceKit.loading = (async () => {${body}})().catch(millraceKit.uncaught);`,
          isAsync: true,
        };
      },
    );
  } catch (error) {
    throw new CannotRun(
      `This engine needs ${path} as one script, and it could not be bundled. Pass a build that needs ` +
        `${canWait ? "none of Node's modules" : "neither Node's modules nor top-level await"}.\n${messageOf(error)}`,
    );
  }
}

/** Where the engine can, it imports a package as a program would, even if its file is a classic script. */
export async function loadImplementation(file: string, engine: Engine, isPackage: boolean): Promise<Script> {
  const path = resolve(file);
  const name = basename(path);
  let source: string;
  try {
    source = readFileSync(path, 'utf8').replace(/^\uFEFF?(#!.*)?/, '');
  } catch (error) {
    throw new CannotRun(`--impl needs the path of a built module or script, but ${messageOf(error)}`);
  }
  const asModule = isModule(path, source);
  if (engine.importsModules && (asModule || isPackage))
    return { name, source: '', moduleUrl: pathToFileURL(path).href };
  return { name, ...(asModule ? await asClassicScript(path, engine) : { source }) };
}
