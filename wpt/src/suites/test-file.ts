// Reads WPT's .any.js format: https://web-platform-tests.org/writing-tests/testharness.html
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { CannotRun } from '../errors.js';
import type { Page, Scope, Script } from '../protocol.js';

export interface TestFile {
  suite: string;
  /** Such as streams/piping/abort.any.js. */
  path: string;
  scopes: Scope[];
  long: boolean;
  /** A prelude, its helpers, then itself. */
  scripts: Script[];
  /** A checkout's own testharness.js. */
  harness?: Script;
  /** How many subtests it is known to have. */
  subtests?: number;
  /** The copy of WPT in which its relative URLs are to be found. */
  fetchesFrom?: string;
  page?: Page;
}

export class MissingScript extends CannotRun {
  readonly path: string;

  constructor(root: string, path: string) {
    super(`${join(root, path)} is missing. A WPT checkout needs all of streams/ and common/.`);
    this.path = path;
  }
}

export function dependencyText(specifier: string): string {
  return readFileSync(createRequire(import.meta.url).resolve(specifier), 'utf8');
}

export function harnessScript(name: string): Script {
  return { name, source: readFileSync(new URL(`../harness/${name}`, import.meta.url), 'utf8') };
}

/** Line ends are made uniform, so that a checkout made on Windows has the same hashes. */
export function readScript(root: string, path: string): Script {
  const file = join(root, path);
  if (!existsSync(file)) throw new MissingScript(root, path);
  const source = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  return { name: path, source: source.replaceAll('\r\n', '\n') };
}

export function listFiles(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .map(path => posix.join(folder, path.replaceAll('\\', '/')))
    .sort();
}

/** The paths, from `root`, of the tests under `folder`, without tentative ones, crash tests and idlharness. */
export function listTests(root: string, folder: string): string[] {
  return listFiles(root, folder).filter(
    path => path.endsWith('.any.js') && !/\btentative\b|\/crashtests\/|\/idlharness\./.test(path),
  );
}

/** The values of a script's "// META: key=" lines. */
export function metaOf({ source }: Script, key: string): string[] {
  return [...source.matchAll(new RegExp(`^//\\s*META:\\s*${key}=(.*)$`, 'gm'))].map(match => match[1]!.trim());
}

/** Subtests without a name are named after the title. */
export function prelude(title: string): Script {
  return { name: 'prelude.js', source: `self.META_TITLE = ${JSON.stringify(title)}; millraceKit.shimForTests();` };
}

const SCOPES_OF_GLOBAL: Record<string, Scope[]> = {
  window: ['window'],
  worker: ['worker', 'sharedworker', 'serviceworker'],
  dedicatedworker: ['worker'],
  sharedworker: ['sharedworker'],
  serviceworker: ['serviceworker'],
};

export function readTestFile(suite: string, root: string, path: string): TestFile {
  const test = readScript(root, path);
  const meta = (key: string): string[] => metaOf(test, key);
  const globals = (meta('global').join() || 'window,dedicatedworker').split(',');
  const scopes = [...new Set(globals.flatMap(name => SCOPES_OF_GLOBAL[name.trim()] ?? []))];
  const helpers = meta('script').map(url => readScript(root, posix.resolve('/', posix.dirname(path), url).slice(1)));
  const scripts = [prelude(meta('title')[0] ?? posix.basename(path, '.any.js')), ...helpers, test];
  return { suite, path, scopes, long: meta('timeout').includes('long'), scripts };
}
