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
}

export type Scope = 'window' | 'worker';

/** One test file with all that it needs, to be run in order in a fresh global object. */
export interface Job {
  scope: Scope;
  scripts: Script[];
  /** Each line must reach the runner before the script goes on, even where that is slow. */
  unbuffered?: boolean;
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
  attach(): void;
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
