// Upstream's tests of the APIs that take and make streams. They run as found, with no hashes or counts: what they are
// for is comparing two runs of the same files.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { CannotRun } from '../errors.js';
import { listTests, MissingScript, readTestFile, type TestFile } from './test-file.js';
import { checkoutHarness, HOW_TO_FETCH, pinnedFolder } from './upstream.js';

const TEST_FOLDERS = ['fetch/api/response', 'FileAPI/blob', 'compression', 'encoding/streams'];
/** The tests, and what they load from outside common/. */
export const NEIGHBOUR_FOLDERS = [...TEST_FOLDERS, 'fetch/api/resources', 'FileAPI/support', 'encoding/resources'];

export function neighbourFolderOf(id: string): string | undefined {
  return TEST_FOLDERS.find(folder => id.startsWith(`/${folder}/`));
}

/** The tests that can run, and a phrase such as "compression/ is missing" for each folder or test that cannot. */
export function findNeighbours(root: string): { files: TestFile[]; gaps: string[] } {
  const present = TEST_FOLDERS.filter(folder => existsSync(join(root, folder)) && listTests(root, folder).length > 0);
  const gaps = TEST_FOLDERS.filter(folder => !present.includes(folder)).map(folder => `${folder}/ is missing`);
  const files: TestFile[] = [];
  for (const path of present.flatMap(folder => listTests(root, folder))) {
    try {
      files.push({ ...readTestFile('neighbours', root, path), fetchesFrom: root });
    } catch (error) {
      if (!(error instanceof MissingScript)) throw error;
      gaps.push(`${path} needs ${error.path}, which is missing`);
    }
  }
  return { files, gaps };
}

export function describeGaps(root: string, gaps: string[]): string {
  return [`SKIPPED part of the neighbours suite, because in ${root}:`, ...gaps].join('\n  ');
}

export function neighbourTests(wptDir?: string): { files: TestFile[]; skipped?: string } {
  const root = wptDir ?? pinnedFolder();
  const remedy = wptDir ? `--wpt-dir needs common/, ${NEIGHBOUR_FOLDERS.join('/, ')}/.` : HOW_TO_FETCH;
  const { files, gaps } = findNeighbours(root);
  if (files.length === 0) throw new CannotRun(`The neighbours suite is not in ${root}: ${gaps.join('; ')}. ${remedy}`);
  const harness = wptDir ? checkoutHarness(wptDir) : undefined;
  return {
    files: files.map(file => ({ ...file, harness })),
    skipped: gaps.length > 0 ? `${describeGaps(root, gaps)}\n${remedy}` : undefined,
  };
}
