/** Programs are plain data, safe to store as JSON: a small subset of JavaScript's syntax. */

export const PROGRAM_VERSION = 1;

export type Expression =
  | { kind: 'literal'; value: string | number | boolean | null }
  /** A parameter, a variable, a helper, one of the implementation's classes, or a global. */
  | { kind: 'name'; name: string }
  | { kind: 'get'; object: Expression; key: string }
  | { kind: 'call'; callee: Expression; args: Expression[] }
  | { kind: 'new'; name: string; args: Expression[] }
  | { kind: 'object'; members: { key: string; value: Expression }[] }
  | { kind: 'array'; items: Expression[] }
  /** With several names, destructures an array. */
  | { kind: 'assign'; names: string[]; value: Expression }
  | { kind: 'function'; params: string[]; body: Step[]; result?: Expression };

/** Evaluates an expression and logs what it throws and, unless that is discarded, its value or how that settles. */
export interface Step {
  kind: 'step';
  label: string;
  expression: Expression;
  discard: boolean;
}

export type Statement =
  | Step
  | { kind: 'ticks'; count: number }
  /** Ends a turn: waits until no microtask is left. Every program ends with an implied one. */
  | { kind: 'settle' };

export interface Program {
  version: typeof PROGRAM_VERSION;
  /** Whether it uses a pipe, whose timing the Standard leaves open. */
  piped: boolean;
  statements: Statement[];
}

/** Checks a value that may have come from a file, or from another version of the fuzzer. */
export function checkProgram(value: unknown): asserts value is Program {
  const { version, piped, statements } = Object(value) as Record<string, unknown>;
  if (typeof version === 'number' && version > PROGRAM_VERSION) {
    throw new RangeError(`This program has format version ${version}; use a newer fuzzer to run it`);
  }
  if (version !== PROGRAM_VERSION || typeof piped !== 'boolean' || !isStatementList(statements)) {
    throw new TypeError('This is not a program; give the JSON of one that the fuzzer generated');
  }
}

function isStatementList(list: unknown): boolean {
  return Array.isArray(list) && list.every(node => ['step', 'ticks', 'settle'].includes(node?.kind));
}

/** One line for each visible event, starting with the label of the step or callback that it belongs to. */
export type Trace = string[];

export const END_OF_SYNCHRONOUS_PART = '(microtasks)';
export const END_OF_TURN = '(settled)';
export const UNHANDLED = 'unhandledrejection';

export const CLASS_NAMES = [
  'ReadableStream',
  'ReadableStreamDefaultReader',
  'ReadableStreamBYOBReader',
  'WritableStream',
  'WritableStreamDefaultWriter',
  'TransformStream',
  'ByteLengthQueuingStrategy',
  'CountQueuingStrategy',
] as const;

/** The classes that programs construct. A module's namespace will do, and so will globalThis. */
export type Implementation = { readonly [Name in (typeof CLASS_NAMES)[number]]?: unknown };
