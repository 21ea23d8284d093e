// The wptreport format that wpt.fyi reads. What it has no field for is under "millrace" keys, which wpt.fyi ignores.
import { arch, platform, release } from 'node:os';
import { CannotRun } from '../errors.js';
import { readJson } from '../files.js';
import { FILE_STATUSES, SUBTEST_STATUSES } from '../protocol.js';
import type { Run } from '../results.js';
import { suiteOfId } from '../suites/index.js';

const VERSION = 1;
const PRODUCTS: Record<string, string> = { node: 'node.js', webkit: 'webkitgtk' };
const SYSTEMS: Record<string, string> = { darwin: 'mac', win32: 'win' };

export function toWptReport(run: Run) {
  return {
    millrace: { version: VERSION, engine: run.engine, implementation: run.implementation, library: run.library },
    time_start: run.start,
    time_end: run.end,
    run_info: {
      product: PRODUCTS[run.engine] ?? run.engine,
      browser_version: run.version,
      revision: run.revision,
      os: SYSTEMS[platform()] ?? platform(),
      os_version: release(),
      processor: arch(),
    },
    results: run.files.map(file => ({
      test: file.id,
      status: file.status,
      message: file.message || null,
      duration: file.duration,
      subtests: file.subtests.map(({ name, status, message }) => ({ name, status, message: message || null })),
      millrace: file.missing > 0 ? { missing: file.missing } : undefined,
    })),
  };
}

function known<T extends string>(status: T, statuses: readonly T[]): T {
  if (!statuses.includes(status)) throw new TypeError(`unknown status ${status}`);
  return status;
}

export function readWptReport(path: string): Run {
  const report = readJson(path, 'report') as Partial<ReturnType<typeof toWptReport>> | null;
  if ((report?.millrace?.version ?? 0) > VERSION) {
    throw new CannotRun(`The report ${path} is in a newer format than this kit reads. Update millrace-conformance.`);
  }
  try {
    const { millrace, run_info, results, time_start = 0, time_end = 0 } = report!;
    return {
      engine: String(millrace?.engine ?? run_info!.product),
      version: String(run_info!.browser_version ?? ''),
      implementation: millrace?.implementation,
      library: millrace?.library && { name: String(millrace.library.name), version: String(millrace.library.version) },
      revision: run_info!.revision,
      start: time_start,
      end: time_end,
      files: results!.map(file => ({
        id: file.test,
        suite: suiteOfId(file.test),
        status: known(file.status, FILE_STATUSES),
        message: String(file.message ?? ''),
        duration: file.duration,
        missing: Number(file.millrace?.missing ?? 0),
        subtests: file.subtests.map(({ name, status, message }) => ({
          name: String(name),
          status: known(status, SUBTEST_STATUSES),
          message: String(message ?? ''),
        })),
      })),
    };
  } catch {
    throw new CannotRun(`${path} is not a report. --compare takes a file written by --json.`);
  }
}
