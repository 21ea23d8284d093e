import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SCOPES } from '../protocol.js';
import { neighbourFolderOf, neighbourTests } from './neighbours.js';
import { pageTests } from './pages.js';
import { dependencyText, harnessScript, listTests, readScript, readTestFile, type TestFile } from './test-file.js';
import { checkoutTests, pinnedTests } from './upstream.js';

export const DEFAULT_SUITES = ['wpt', 'idlharness', 'millrace'] as const;
export const OPTIONAL_SUITES = ['neighbours', 'pages'] as const;
export const SUITES = [...DEFAULT_SUITES, ...OPTIONAL_SUITES] as const;
export type SuiteName = (typeof SUITES)[number];

const OWN_ROOT = fileURLToPath(new URL('../../suite', import.meta.url));
const IDLHARNESS_PATH = 'streams/idlharness.any.js';

function idlharnessTest(): TestFile {
  const idl = JSON.stringify({
    streams: dependencyText('@webref/idl/streams.idl'),
    dom: dependencyText('@webref/idl/dom.idl'),
  });
  const scripts = [
    { name: 'webidl2.js', source: dependencyText('webidl2') },
    harnessScript('idlharness.js'),
    { name: 'idl.js', source: `self.IDL_SOURCES = ${idl};` },
    readScript(OWN_ROOT, 'streams-idl.js'),
  ];
  return { suite: 'idlharness', path: IDLHARNESS_PATH, scopes: [...SCOPES], long: true, scripts };
}

export function suiteOfId(id: string): SuiteName {
  if (id.startsWith('/millrace/')) return 'millrace';
  if (neighbourFolderOf(id)) return 'neighbours';
  if (!id.includes('.any.')) return 'pages';
  return id.startsWith('/streams/idlharness.') ? 'idlharness' : 'wpt';
}

/** `onSkip` is told what part of the suite is not installed. */
export function loadSuite(name: SuiteName, wptDir?: string, onSkip?: (notice: string) => void): TestFile[] {
  if (name === 'neighbours') {
    const { files, skipped } = neighbourTests(wptDir);
    if (skipped) onSkip?.(skipped);
    return files;
  }
  if (name === 'pages') return pageTests(wptDir);
  if (name === 'wpt') return wptDir ? checkoutTests(wptDir) : pinnedTests();
  const counts = JSON.parse(readFileSync(join(OWN_ROOT, 'counts.json'), 'utf8')) as Record<string, number>;
  const files =
    name === 'idlharness'
      ? [idlharnessTest()]
      : listTests(OWN_ROOT, 'millrace').map(path => readTestFile(name, OWN_ROOT, path));
  return files.map(file => ({ ...file, subtests: counts[file.path] }));
}
