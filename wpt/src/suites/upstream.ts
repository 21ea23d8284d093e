// Upstream web-platform-tests: the pinned commit, checked against manifest.json, or any checkout.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { CannotRun } from '../errors.js';
import type { Script } from '../protocol.js';
import { listTests, readScript, readTestFile, type TestFile } from './test-file.js';

export interface Manifest {
  repository: string;
  commit: string;
  /** Tests, which have a count of subtests, and their helpers. */
  files: Record<string, { sha256: string; subtests?: number }>;
}

export const MANIFEST = JSON.parse(readFileSync(new URL('../../manifest.json', import.meta.url), 'utf8')) as Manifest;

export const HOW_TO_FETCH =
  'Get it with "millrace-conformance --fetch-wpt" (in the millrace repository, "npm run wpt:fetch"), or set WPT_DIR.';

export function pinnedFolder(): string {
  const { WPT_DIR, XDG_CACHE_HOME } = process.env;
  return resolve(WPT_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'millrace', 'wpt'));
}

export function hasSuite(root: string): boolean {
  return existsSync(join(root, 'streams'));
}

export function hashOf(root: string, path: string): string {
  return createHash('sha256').update(readScript(root, path).source).digest('hex');
}

/** How a folder departs from the manifest, such as "common/gc.js is missing". */
export function departures(root: string, manifest: Manifest): string[] {
  return Object.entries(manifest.files).flatMap(([path, { sha256 }]) => {
    if (!existsSync(join(root, path))) return [`${path} is missing`];
    return hashOf(root, path) === sha256 ? [] : [`${path} differs`];
  });
}

export function pinnedTests(): TestFile[] {
  const root = pinnedFolder();
  if (!hasSuite(root)) throw new CannotRun(`Upstream WPT is not in ${root}. ${HOW_TO_FETCH}`);
  const [first, ...others] = departures(root, MANIFEST);
  if (first) {
    throw new CannotRun(
      `${root} is not the pinned WPT: ${first}${others.length > 0 ? ` (and ${others.length} more)` : ''}. ` +
        `${HOW_TO_FETCH} To run a checkout as it is, pass it as --wpt-dir.`,
    );
  }
  return Object.entries(MANIFEST.files)
    .filter(([, { subtests }]) => subtests !== undefined)
    .map(([path, { subtests }]) => ({ ...readTestFile('wpt', root, path), subtests }));
}

export function checkoutHarness(root: string): Script | undefined {
  const path = 'resources/testharness.js';
  return existsSync(join(root, path)) ? readScript(root, path) : undefined;
}

export function checkoutTests(root: string): TestFile[] {
  if (!hasSuite(root)) throw new CannotRun(`--wpt-dir needs a folder that holds streams/, and ${root} does not.`);
  const harness = checkoutHarness(root);
  return listTests(root, 'streams').map(path => {
    const file = readTestFile('wpt', root, path);
    const unchanged = file.scripts.slice(1).every(({ name }) => MANIFEST.files[name]?.sha256 === hashOf(root, name));
    return { ...file, harness, subtests: unchanged ? MANIFEST.files[path]?.subtests : undefined };
  });
}
