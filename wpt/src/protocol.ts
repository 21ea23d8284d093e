// What the runner and the code inside an engine say to each other.

/** Starts each line of output that is an event. Anything else an engine prints is kept only to explain a crash. */
export const EVENT_MARK = '@@millrace-conformance ';

export const SUBTEST_STATUSES = ['PASS', 'FAIL', 'TIMEOUT', 'NOTRUN', 'PRECONDITION_FAILED'] as const;
export const FILE_STATUSES = ['OK', 'ERROR', 'TIMEOUT', 'PRECONDITION_FAILED', 'CRASH'] as const;
export type SubtestStatus = (typeof SUBTEST_STATUSES)[number];
export type FileStatus = (typeof FILE_STATUSES)[number];

export const INTERFACES = [
  'ReadableStream',
  'ReadableStreamDefaultReader',
  'ReadableStreamBYOBReader',
  'ReadableStreamDefaultController',
  'ReadableByteStreamController',
  'ReadableStreamBYOBRequest',
  'WritableStream',
  'WritableStreamDefaultWriter',
  'WritableStreamDefaultController',
  'TransformStream',
  'TransformStreamDefaultController',
  'ByteLengthQueuingStrategy',
  'CountQueuingStrategy',
] as const;

/** Events are arrays, because tests put throwing accessors for names such as `type` on Object.prototype. */
export type GuestEvent =
  | [kind: 'ready', replacedInterfaces: number]
  | [kind: 'declared', index: number, name: string]
  | [kind: 'result', index: number, name: string, status: SubtestStatus, message: string]
  | [kind: 'uncaught', message: string]
  | [kind: 'idle']
  | [kind: 'program', programsRun: number, script: string]
  | [kind: 'divergence', signature: string, script: string]
  | [kind: 'fuzzed', programsRun: number, inconclusive: number, missingFeatures: string[]]
  | [kind: 'complete', status: FileStatus, message: string];

/** A classic script; or, with `moduleUrl`, the implementation under test, for engines that import it themselves. */
export interface Script {
  name: string;
  source: string;
  moduleUrl?: string;
  /** It is the test file or one of its helpers. */
  isTest?: boolean;
  /** It sets `millraceKit.loading`, for which the scripts after it must wait. */
  isAsync?: boolean;
}

export const SCOPES = ['window', 'worker', 'sharedworker', 'serviceworker'] as const;
export type Scope = (typeof SCOPES)[number];

/** A test that is a page of its own, and loads its helpers, frames and workers from a copy of WPT. */
export interface Page {
  root: string;
  /** Its URL's path, such as streams/transferable/window.html. */
  path: string;
  markup: string;
}

/** One test file with all that it needs, to be run in order in a fresh global object. */
export interface Job {
  scope: Scope;
  scripts: Script[];
  /** Follows the scripts. `everyRealm` is run first in each frame and worker that it starts. */
  page?: Page & { harness: Script; everyRealm: Script[] };
  /** Each line must reach the runner before the script goes on, even where that is slow. */
  unbuffered?: boolean;
}

/** What a browser's controller page is told of a job. `entry` is the page or worker to start, in the job's folder. */
export interface Order extends Pick<Job, 'scope' | 'unbuffered'> {
  id: number;
  entry: string;
}

/** The global `millraceFuzz`, which guest/fuzz.js reads. */
export interface FuzzSettings {
  count: number;
  seed: number;
  maxDivergences: number;
  importFrom?: string;
}

/** What an adapter may define as the global `millraceHost` before the first script. */
export interface Host {
  print?(line: string): void;
  setTimeout?(callback: () => void, ms: number): unknown;
  finished?(): void;
}

/** The global `millraceKit`, which the first script of a job defines. */
export interface Kit {
  /** A page ends as it would upstream; any other job ends with a call of done(). */
  attach(isPage?: boolean): void;
  loading?: Promise<void>;
  beforeImplementation(): void;
  adopt(exported: unknown): void;
  ready(): void;
  shimForTests(): void;
  send(...event: GuestEvent): void;
  uncaught(error: unknown): void;
  /** Every unhandled rejection goes through this property, which the fuzzer replaces. */
  unhandled(reason: unknown): void;
  idle(): void;
}
