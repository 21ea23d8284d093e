/** Runs one program on two implementations and decides whether they really differ. */
import { type Host, run } from './interpreter';
import type { Implementation, Program, Trace } from './program';
import { pipedTimings, unpipedTimings } from './timings';
import { compareTraces, type Difference, type Precision, signatureOf } from './traces';

/**
 * - strict: everything, down to the microtask unless the program has a pipe.
 * - standard: only what holds whatever the number of microtasks, and nothing from a gap in the Standard.
 */
export type Mode = 'strict' | 'standard';

/** The hooks that the reference implementation exports as `probe`. */
export interface Probe {
  onGap?: (name: string) => void;
  pipeDelay?: () => number;
  reactionDelay?: () => number;
  pipeKeepsRead?: boolean;
  pipeSeesAtOnce?: boolean;
}

export interface Comparison {
  /** The oracle. Without a probe, a race or a gap in the Standard cannot be told from a fault. */
  expected: Implementation & { probe?: Probe };
  actual: Implementation;
  host: Host;
  mode: Mode;
}

export interface Mismatch {
  difference: Difference;
  expectedTrace: Trace;
  actualTrace: Trace;
}

export type Verdict = { kind: 'same' | 'inconclusive' | 'known' } | ({ kind: 'different' } & Mismatch);

async function runOracle(program: Program, { expected, host }: Comparison, hooks: Probe): Promise<Trace> {
  const probe = Object.assign(expected.probe ?? {}, hooks);
  try {
    return await run(program, expected, host);
  } finally {
    probe.onGap = probe.pipeDelay = probe.reactionDelay = probe.pipeKeepsRead = probe.pipeSeesAtOnce = undefined;
  }
}

/** Whether the oracle itself gives another outcome when its microtasks fall differently. */
async function isRace(program: Program, comparison: Comparison, usual: Trace, precision: Precision): Promise<boolean> {
  if (precision === 'exact' || comparison.expected.probe === undefined) return false;
  for (const timing of program.piped ? pipedTimings() : unpipedTimings()) {
    const trace = await runOracle(program, comparison, { ...timing, pipeKeepsRead: comparison.mode === 'standard' });
    if (compareTraces(usual, trace, precision) !== undefined) return true;
  }
  return false;
}

/** A difference whose signature is among those `known` is not looked into, and gets the verdict "known". */
export async function check(program: Program, comparison: Comparison, known?: ReadonlySet<string>): Promise<Verdict> {
  const { actual, host, mode } = comparison;
  const precision = program.piped ? 'piped' : mode === 'strict' ? 'exact' : 'turns';
  let reachedGap = false;
  const expectedTrace = await runOracle(program, comparison, { onGap: () => (reachedGap = true) });
  // Checked first, because some engines crash in the gaps.
  if (reachedGap && mode === 'standard') return { kind: 'inconclusive' };
  const actualTrace = await run(program, actual, host);
  const difference = compareTraces(expectedTrace, actualTrace, precision);
  if (difference === undefined) return { kind: 'same' };
  if (known?.has(signatureOf(difference))) return { kind: 'known' };
  if (await isRace(program, comparison, expectedTrace, precision)) return { kind: 'inconclusive' };
  return { kind: 'different', difference, expectedTrace, actualTrace };
}
