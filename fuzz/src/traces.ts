/** Comparing two traces, exactly or for only what does not depend on the number of microtasks. */
import { END_OF_SYNCHRONOUS_PART, END_OF_TURN, UNHANDLED, type Trace } from './program';

/**
 * - exact: every event, in order.
 * - turns: in order until the program yields; after that, in order for each step and each source, sink or transformer.
 * - piped: as turns, but even the first part is unordered, and it does not matter which buffer carries a pipe's bytes.
 *   All that counts of a write's timing is whether it comes inside the program's own call of enqueue().
 */
export type Precision = 'exact' | 'turns' | 'piped';

/** The first events that differ. One is undefined where only the other side has an event. */
export interface Difference {
  expected: string | undefined;
  actual: string | undefined;
}

/** "r0" for the callback "r0.pull"; a step is its own subject. */
const subjectOf = (event: string): string => /^[^ .]*/.exec(event)![0];

function firstDifference(expected: string[], actual: string[]): Difference | undefined {
  for (let i = 0; i < Math.max(expected.length, actual.length); i++) {
    if (expected[i] !== actual[i]) return { expected: expected[i], actual: actual[i] };
  }
  return undefined;
}

/** A step is logged as it returns, so what a turn logs before its first step happened inside that step. */
function withWritesInsideEnqueueMarked(trace: Trace): Trace {
  return trace.map((event, index) => {
    if (trace[index - 1] !== END_OF_TURN || !/^\S+\.(write|transform) called/.test(event)) return event;
    const lastStep = trace[trace.indexOf(END_OF_SYNCHRONOUS_PART, index) - 1];
    return lastStep.startsWith('enqueue#') ? `${event} inside enqueue()` : event;
  });
}

/** Splits a trace into sequences that must each match, keyed by turn and subject, in the order they began. */
function sequencesOf(trace: Trace, precision: Precision): Map<string, string[]> {
  const sequences = new Map<string, string[]>();
  let turn = 0;
  let ordered = precision !== 'piped';
  for (const event of precision === 'piped' ? withWritesInsideEnqueueMarked(trace) : trace) {
    if (event === END_OF_SYNCHRONOUS_PART) {
      ordered &&= precision === 'exact';
    } else if (event === END_OF_TURN) {
      turn++;
      ordered = precision !== 'piped';
    } else {
      // Hosts report unhandled rejections in an order of their own.
      const subject = event.startsWith(UNHANDLED) ? event : ordered ? '' : subjectOf(event);
      const key = `${turn} ${subject}`;
      if (!sequences.has(key)) sequences.set(key, []);
      sequences.get(key)!.push(precision === 'piped' ? event.replace(/@\d+\/\d+/g, '') : event);
    }
  }
  return sequences;
}

export function compareTraces(expected: Trace, actual: Trace, precision: Precision): Difference | undefined {
  if (firstDifference(expected, actual) === undefined) return undefined;
  const left = sequencesOf(expected, precision);
  const right = sequencesOf(actual, precision);
  const keys = [...new Set([...left.keys(), ...right.keys()])].sort((a, b) => parseInt(a) - parseInt(b));
  for (const key of keys) {
    const difference = firstDifference(left.get(key) ?? [], right.get(key) ?? []);
    if (difference !== undefined) return difference;
  }
  return undefined;
}

/** Names the kind of a difference, leaving out what varies from one program to the next. */
export function signatureOf({ expected, actual }: Difference): string {
  // One habit of reading arguments shows up beside every kind of call.
  if ([expected, actual].some(event => /^(dictionary|valueOf)#/.test(event ?? ''))) {
    return 'arguments are not read or converted in the order that Web IDL gives';
  }
  const generalize = (event = 'nothing'): string =>
    event
      .replace(/\w+\([\d,]*\)(@\d+\/\d+)?/g, 'view')
      .replace(/'[^']*'/g, 'value')
      .replace(/\b([rwts])\d(Inner|[ab]*)/g, '$1')
      .replace(/#\d+/g, '')
      .replace(/-?[\d.]*\d/g, 'n');
  if (expected?.includes(' called with [') && actual?.startsWith(`${expected.slice(0, -1)}, `)) {
    return `${generalize(expected.split(' ')[0])} is called with an extra argument`;
  }
  return `expected ${generalize(expected)}, got ${generalize(actual)}`;
}
