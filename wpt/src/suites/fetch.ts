import { existsSync, mkdirSync, readdirSync, cpSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CannotRun } from '../errors.js';
import { findExecutable } from '../system/executables.js';
import { runProcess, temporaryFolder } from '../system/processes.js';
import { findNeighbours, NEIGHBOUR_FOLDERS } from './neighbours.js';
import { listPages } from './pages.js';
import { departures, type Manifest } from './upstream.js';

const FOLDERS = ['common', 'streams', ...NEIGHBOUR_FOLDERS];
const TOP_FOLDERS = FOLDERS.map(folder => folder.split('/')[0]);

async function checkOut(work: string, { repository, commit }: Manifest, timeoutMs: number): Promise<void> {
  const git = findExecutable('git');
  if (!git) throw new CannotRun('Fetching WPT needs git, which was not found. Install it.');
  // Inside a git hook these variables would point the commands below at the user's repository.
  const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE)$/.test(name));
  const env = { ...Object.fromEntries(inherited), GIT_TERMINAL_PROMPT: '0' };
  const deadline = Date.now() + timeoutMs;
  for (const args of [
    ['init', '--quiet'],
    ['remote', 'add', '--', 'origin', repository],
    ['sparse-checkout', 'set', '--no-cone', ...FOLDERS.map(folder => `/${folder}/`)],
    ['fetch', '--quiet', '--depth=1', '--filter=blob:none', 'origin', commit],
    ['-c', 'core.autocrlf=false', 'checkout', '--quiet', '--detach', commit],
  ]) {
    const { code, output, timedOut } = await runProcess(git, args, {
      cwd: work,
      env,
      timeoutMs: deadline - Date.now(),
    });
    if (code === 0) continue;
    const cause = timedOut ? `it took over ${timeoutMs / 1000} s (--timeout allows longer)` : output;
    throw new CannotRun(`Could not fetch WPT from ${repository}: ${cause}\nSet WPT_DIR to a copy of commit ${commit}.`);
  }
}

/** Fills `root` with the folders that the suites need, from the pinned commit. Returns false if it gained nothing. */
export async function fetchUpstream(root: string, manifest: Manifest, timeoutMs: number): Promise<boolean> {
  const countFaults = (): number =>
    departures(root, manifest).length + findNeighbours(root).gaps.length + Number(listPages(root).length === 0);
  const faults = countFaults();
  if (faults === 0) return false;
  const foreign = existsSync(root) && readdirSync(root).find(name => !TOP_FOLDERS.includes(name.replace(/\.new$/, '')));
  if (foreign) {
    throw new CannotRun(
      `${root} holds other files (${foreign}), so it was left alone. Set WPT_DIR to an empty folder.`,
    );
  }
  const work = temporaryFolder();
  try {
    await checkOut(work.path, manifest, timeoutMs);
    const [departure] = departures(work.path, manifest);
    if (departure) throw new CannotRun(`What ${manifest.repository} sent does not match the manifest: ${departure}.`);
    mkdirSync(root, { recursive: true });
    for (const folder of FOLDERS.filter(name => existsSync(join(work.path, name)))) {
      // Copied beside its place and then renamed, so that an interruption leaves no half of a suite.
      const target = join(root, folder);
      cpSync(join(work.path, folder), `${target}.new`, { recursive: true });
      rmSync(target, { recursive: true, force: true });
      renameSync(`${target}.new`, target);
    }
    return countFaults() !== faults;
  } finally {
    work.remove();
  }
}
