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

export interface Library {
  name: string;
  version: string;
}

/** One engine's results. */
export interface Run {
  engine: string;
  version: string;
  /** The --impl, if there was one. */
  implementation?: string;
  /** The package that the --impl belongs to. */
  library?: Library;
  /** The commit of upstream WPT, if the pinned suite ran. */
  revision?: string;
  start: number;
  end: number;
  files: FileResult[];
}

export function testId(path: string, scope: Scope): string {
  return '/' + path.replace(/\.js$/, scope === 'window' ? '.html' : `.${scope}.html`);
}

export function scopeOfId(id: string): Scope {
  return (/\.any\.(\w*worker)\.html$/.exec(id)?.[1] as Scope | undefined) ?? 'window';
}

export type Subject = Pick<Run, 'engine' | 'version' | 'implementation' | 'library'>;

/** Such as "polyfill.js (millrace 0.1.0)"; empty for a bare engine. */
export function implementationOf({ implementation = '', library }: Subject): string {
  if (!library) return implementation;
  const release = `${library.name} ${library.version}`.trim();
  return implementation === library.name ? release : `${implementation} (${release})`;
}

export function labelOf(subject: Subject): string {
  const { engine, version, implementation } = subject;
  return [engine, version, implementation && `with ${implementationOf(subject)}`].filter(Boolean).join(' ');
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
  const scope = scopeOfId(file.id);
  return scope === 'window' ? file.suite : `${file.suite} (${scope})`;
}

/** The folder under the suite's root, such as "piping"; for a file at the root, its name. */
export function areaOf(file: FileResult): string {
  if (file.suite === 'neighbours') return file.id.split('/')[1]!;
  return file.id.split('/')[2]?.replace(/\..*/, '') ?? file.id;
}
