// Reads WPT's .any.js format: https://web-platform-tests.org/writing-tests/testharness.html
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { CannotRun } from '../errors.js';
import type { Scope, Script } from '../protocol.js';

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
  return { name, source: dependencyText(`wpt-runner/testharness/${name}`) };
}

/** Line ends are made uniform, so that a checkout made on Windows has the same hashes. */
export function readScript(root: string, path: string): Script {
  const file = join(root, path);
  if (!existsSync(file)) throw new MissingScript(root, path);
  const source = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  return { name: path, source: source.replaceAll('\r\n', '\n') };
}

/** The paths, from `root`, of the tests under `folder`, without tentative ones, crash tests and idlharness. */
export function listTests(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .map(path => posix.join(folder, path.replaceAll('\\', '/')))
    .filter(path => path.endsWith('.any.js') && !/\btentative\b|\/crashtests\/|\/idlharness\./.test(path))
    .sort();
}

export function readTestFile(suite: string, root: string, path: string): TestFile {
  const test = readScript(root, path);
  const meta = (key: string): string[] =>
    [...test.source.matchAll(new RegExp(`^//\\s*META:\\s*${key}=(.*)$`, 'gm'))].map(match => match[1]!.trim());
  const globals = (meta('global').join() || 'window,worker').split(',').map(name => name.trim());
  const scopes: Scope[] = [];
  if (globals.includes('window')) scopes.push('window');
  if (globals.includes('worker') || globals.includes('dedicatedworker')) scopes.push('worker');
  const helpers = meta('script').map(url => readScript(root, posix.resolve('/', posix.dirname(path), url).slice(1)));
  // Subtests without a name are named after this.
  const title = meta('title')[0] ?? posix.basename(path, '.any.js');
  const prelude = {
    name: 'prelude.js',
    source: `self.META_TITLE = ${JSON.stringify(title)}; millraceKit.shimForTests();`,
  };
  return { suite, path, scopes, long: meta('timeout').includes('long'), scripts: [prelude, ...helpers, test] };
}
