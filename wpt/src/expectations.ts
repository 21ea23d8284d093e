// Expectation files: what is known not to pass, and why. README.md describes the format.
import { existsSync } from 'node:fs';
import { CannotRun } from './errors.js';
import { isRecord, readJson, writeText } from './files.js';
import { FILE_STATUSES, SUBTEST_STATUSES } from './protocol.js';
import type { FileResult } from './results.js';

const VERSION = 1;

interface Expected {
  /** A list is for a result that varies from run to run. */
  status?: string | string[];
  reason?: string;
}
interface ExpectedFile extends Expected {
  missing?: number;
  subtests: Map<string, Expected>;
}
export interface Expectations {
  comment?: string;
  tests: Map<string, ExpectedFile>;
}

/** A result that is not a plain pass, or a pass where a failure was expected. */
export interface Finding {
  id: string;
  /** Absent when the finding is about the whole file. */
  subtest?: string;
  /** ABSENT for an expectation that names nothing that ran. */
  status: string;
  message: string;
  isExpected: boolean;
  /** What the file listed instead, if it listed anything. */
  listed?: string;
  reason?: string;
}

export function noExpectations(): Expectations {
  return { tests: new Map() };
}

export function readExpectations(path: string, mayBeAbsent: boolean): Expectations {
  if (!existsSync(path)) {
    if (mayBeAbsent) return noExpectations();
    throw new CannotRun(`The expectation file ${path} does not exist. Add --update-expectations to create it.`);
  }
  function invalid(problem: string): never {
    throw new CannotRun(`The expectation file ${path} is not valid: ${problem}.`);
  }
  function object(value: unknown, where: string, keys?: string[]): Record<string, unknown> {
    if (!isRecord(value)) invalid(`${where} must be an object`);
    const stray = keys && Object.keys(value).find(key => !keys.includes(key));
    if (stray !== undefined) invalid(`${where} has the key "${stray}", but can have only ${keys!.join(', ')}`);
    return value;
  }
  function expected({ status, reason }: Record<string, unknown>, where: string, allowed: readonly string[]): Expected {
    const statuses = status === undefined ? [allowed[0]] : [status].flat();
    if (statuses.length === 0 || !statuses.every(one => allowed.includes(one as string))) {
      invalid(`${where} has the status ${JSON.stringify(status)}; use ${allowed.join(', ')} or a list of them`);
    }
    if (reason !== undefined && typeof reason !== 'string') invalid(`the reason of ${where} must be a string`);
    return { status, reason } as Expected;
  }

  const json = object(readJson(path, 'expectation file'), 'its content');
  if (typeof json.version === 'number' && json.version > VERSION) {
    invalid(`it has format version ${json.version}, and this kit reads ${VERSION}; update millrace-conformance`);
  }
  if (json.version !== VERSION) invalid(`it must have "version": ${VERSION}`);
  object(json, 'its content', ['version', 'comment', 'tests']);
  const tests = new Map<string, ExpectedFile>();
  for (const [id, value] of Object.entries(object(json.tests, '"tests"'))) {
    if (!/^\/\S.*\.html$/.test(id)) invalid(`"${id}" is not a test's name, such as /streams/piping/abort.any.html`);
    const file = object(value, id, ['status', 'missing', 'reason', 'subtests']);
    const missing = file.missing as number | undefined;
    if (missing !== undefined && !(Number.isInteger(missing) && missing >= 0))
      invalid(`"missing" of ${id} must be a count`);
    const subtests = new Map<string, Expected>();
    for (const [name, subtest] of Object.entries(object(file.subtests ?? {}, `"subtests" of ${id}`))) {
      const where = `"${name}" in ${id}`;
      subtests.set(name, expected(object(subtest, where, ['status', 'reason']), where, SUBTEST_STATUSES));
    }
    tests.set(id, { ...expected(file, id, FILE_STATUSES), missing, subtests });
  }
  return { comment: json.comment as string | undefined, tests };
}

function allows(expected: Expected | undefined, status: string, good: string): boolean {
  return [expected?.status ?? good].flat().includes(status);
}

function judgeFile(file: FileResult, entry: ExpectedFile | undefined): Finding[] {
  const findings: Finding[] = [];
  function note(finding: Omit<Finding, 'id'>, expected: Expected | undefined, good: string): void {
    if (finding.isExpected && finding.status === good) return;
    const listed = expected?.status && [expected.status].flat().join(' or ');
    findings.push({ id: file.id, listed, reason: expected?.reason || entry?.reason, ...finding });
  }
  const { status, message } = file;
  const lostNoMore = file.missing <= (entry?.missing ?? 0);
  note({ status, message, isExpected: allows(entry, status, 'OK') && lostNoMore }, entry, 'OK');
  for (const { name, status, message } of file.subtests) {
    const expected = entry?.subtests.get(name);
    note({ subtest: name, status, message, isExpected: allows(expected, status, 'PASS') }, expected, 'PASS');
  }
  // A file that broke is a finding already, and may not have reached its subtests.
  for (const [name, expected] of status === 'OK' ? (entry?.subtests ?? []) : []) {
    if (file.subtests.some(subtest => subtest.name === name)) continue;
    note({ subtest: name, status: 'ABSENT', message: 'No subtest has this name', isExpected: false }, expected, 'PASS');
  }
  return findings;
}

/** `selected` says whether a test of that name would have run, had it existed. */
export function judge(files: FileResult[], { tests }: Expectations, selected: (id: string) => boolean): Finding[] {
  const stale = [...tests.keys()].filter(id => selected(id) && !files.some(file => file.id === id));
  return [
    ...files.flatMap(file => judgeFile(file, tests.get(file.id))),
    ...stale.map(id => ({ id, status: 'ABSENT', message: 'No test file has this name', isExpected: false })),
  ];
}

function updateFile(file: FileResult, old: ExpectedFile | undefined): ExpectedFile {
  function update(status: string, previous: Expected | undefined, good: string): Expected | undefined {
    if (Array.isArray(previous?.status) && previous.status.includes(status)) return previous;
    return status === good ? undefined : { status, reason: previous?.reason ?? (old?.reason ? undefined : '') };
  }
  // What a broken file did not reach keeps its entry, and so its reason.
  const subtests = new Map(file.status === 'OK' ? [] : old?.subtests);
  for (const { name, status } of file.subtests) {
    const expected = update(status, old?.subtests.get(name), 'PASS');
    if (expected) subtests.set(name, expected);
    else subtests.delete(name);
  }
  const { status, reason = old?.reason } = update(file.status, old, 'OK') ?? {};
  return { status, missing: file.missing || undefined, reason, subtests };
}

/** The expectations that these results meet. Reasons are kept, and so are the entries of tests that were not selected. */
export function updated(old: Expectations, files: FileResult[], selected: (id: string) => boolean): Expectations {
  const tests = new Map([...old.tests].filter(([id]) => !selected(id)));
  for (const file of files) {
    const entry = updateFile(file, old.tests.get(file.id));
    if (entry.status || entry.subtests.size > 0) tests.set(file.id, entry);
  }
  return { comment: old.comment, tests };
}

export function writeExpectations(path: string, { comment, tests }: Expectations): void {
  const entries = [...tests]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([id, { status, missing, reason, subtests }]) => [
      id,
      { status, missing, reason, subtests: subtests.size > 0 ? Object.fromEntries(subtests) : undefined },
    ]);
  writeText(path, JSON.stringify({ version: VERSION, comment, tests: Object.fromEntries(entries) }, null, 2) + '\n');
}
