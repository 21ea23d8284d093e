import type { FileStatus, Scope, SubtestStatus } from './protocol.js';

export interface Subtest {
  name: string;
  status: SubtestStatus;
  message: string;
}

/** What came of running one job. */
export interface Outcome {
  status: FileStatus;
  message: string;
  subtests: Subtest[];
  duration: number;
}

export interface FileResult extends Outcome {
  /** The file's name on wpt.fyi, such as /streams/piping/abort.any.worker.html. */
  id: string;
  suite: string;
  /** Subtests that the file is known to have and did not get as far as declaring. They count as not passed. */
  missing: number;
}

/** One engine's results. */
export interface Run {
  engine: string;
  version: string;
  /** The --impl, if there was one. */
  implementation?: string;
  /** The commit of upstream WPT, if the pinned suite ran. */
  revision?: string;
  start: number;
  end: number;
  files: FileResult[];
}

export function testId(path: string, scope: Scope): string {
  return '/' + path.replace(/\.js$/, scope === 'worker' ? '.worker.html' : '.html');
}

export function labelOf({
  engine,
  version,
  implementation,
}: Pick<Run, 'engine' | 'version' | 'implementation'>): string {
  return [engine, version, implementation && `with ${implementation}`].filter(Boolean).join(' ');
}

export function tally(files: FileResult[]): { passed: number; total: number; broken: number } {
  const subtests = files.flatMap(file => file.subtests);
  return {
    passed: subtests.filter(subtest => subtest.status === 'PASS').length,
    total: files.reduce((sum, file) => sum + file.missing, subtests.length),
    broken: files.filter(file => file.status !== 'OK').length,
  };
}

export function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Windows and workers are counted apart, so that every engine's "wpt" has the same total. */
export function suiteOf(file: FileResult): string {
  return file.id.endsWith('.worker.html') ? `${file.suite} (worker)` : file.suite;
}

/** The folder under the suite's root, such as "piping"; for a file at the root, its name. */
export function areaOf(file: FileResult): string {
  if (file.suite === 'neighbours') return file.id.split('/')[1]!;
  return file.id.split('/')[2]?.replace(/\..*/, '') ?? file.id;
}
