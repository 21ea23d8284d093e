/** A program for the host's side is a list of JavaScript expressions, safe to store as JSON. */

export const HOST_PROGRAM_VERSION = 1;

export interface Step {
  /** Says what the step does, and ends with a number of its own: `read#3`. */
  label: string;
  /** An expression. Its variables are words that end in a number. Text in «guillemets» may be left out. */
  code: string;
  /** What stands for the code in the program's plain twin, where guest/stand-ins.ts is not enough. */
  plain?: string;
  /** Whether it follows the step before at once, without waiting for things to settle. */
  sameTick: boolean;
}

export interface HostProgram {
  kind: 'hosts';
  version: typeof HOST_PROGRAM_VERSION;
  steps: Step[];
}

/** How many microtasks to add between the steps of one tick, and before the callbacks of each kind of stream. */
export interface Timing {
  steps?: number;
  ReadableStream?: number;
  WritableStream?: number;
  TransformStream?: number;
}

export interface Variant {
  /** Runs the program with plain stream operations in place of the host's, on these classes. */
  twin?: 'global' | 'reference';
  timing?: Timing;
}

/** `time` is even for what a step returns or throws, and odd for all that follows before things have settled. */
export interface Observation {
  time: number;
  label: string;
  text: string;
}

export type Trace = Observation[];

/** The label of an unhandled rejection, an uncaught exception, a crash or a hang. */
export const FAILURE = 'host';

export const OPTIONAL_TEXT = /«[^»]*»/g;

export function programOf(steps: Step[]): HostProgram {
  return { kind: 'hosts', version: HOST_PROGRAM_VERSION, steps };
}

export function checkHostProgram(value: unknown): asserts value is HostProgram {
  const { kind, version, steps } = Object(value) as Record<string, unknown>;
  if (kind === 'hosts' && typeof version === 'number' && version > HOST_PROGRAM_VERSION) {
    throw new RangeError(`This program has format version ${version}; use a newer fuzzer to run it`);
  }
  const hasSteps =
    Array.isArray(steps) && steps.every(step => typeof step?.label === 'string' && typeof step.code === 'string');
  if (kind !== 'hosts' || version !== HOST_PROGRAM_VERSION || !hasSteps) {
    throw new TypeError("This is not a program for the host's side; give the JSON of one that this command saved");
  }
}

export function variablesIn(code: string): string[] {
  return code.replace(/'[^']*'/g, '').match(/\b[a-z][a-zA-Z]*\d+\b/g) ?? [];
}

/** The steps, grouped by the tick in which they run. */
export function turnsOf({ steps }: HostProgram): Step[][] {
  const turns: Step[][] = [];
  for (const step of steps) {
    if (step.sameTick && turns.length > 0) turns.at(-1)!.push(step);
    else turns.push([step]);
  }
  return turns;
}

/** The program as the body of an async function. */
export function statementsOf({ steps }: HostProgram, { twin, timing }: Variant = {}): string {
  const variables = new Set<string>();
  const lines = steps.flatMap((step, index) => {
    const code = ((twin && step.plain) || step.code).replace(/[«»]/g, '');
    for (const name of variablesIn(code)) variables.add(name);
    const line = `step('${step.label}', () => ${code});`;
    if (!steps[index + 1]?.sameTick) return [line, 'await settle();'];
    return timing?.steps ? [line, `await microtasks(${timing.steps});`] : [line];
  });
  return [...(variables.size > 0 ? [`let ${[...variables].join(', ')};`] : []), ...lines].join('\n');
}
