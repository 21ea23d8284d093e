import { asyncProperty, check as checkProperty } from 'fast-check';
import { programs } from './arbitrary';
import { check, type Comparison, type Mismatch } from './check';
import { type Feature, missingFeatures } from './features';
import { UNHANDLED, type Program } from './program';
import { printScript } from './script';
import { signatureOf } from './traces';

export interface FuzzOptions extends Comparison {
  count: number;
  /** The same seed, mode and missing features give the same programs. */
  seed: number;
  /** Stop after this many distinct divergences. The default is 1. */
  maxDivergences?: number;
  /** A module for printed scripts to import the classes from. Without it they use the engine's own. */
  importFrom?: string;
  /** Called before each program, shrunk ones too, so that a caller can tell which one crashed or hung the engine. */
  onProgram?: (program: Program, programsRun: number) => void;
  onDivergence?: (divergence: Divergence) => void;
}

export interface Divergence extends Mismatch {
  /** One line that names the kind of difference. No two divergences of a run have the same. */
  signature: string;
  program: Program;
  /** An ES module that shows the difference when run by itself. */
  script: string;
}

export interface FuzzResult {
  programsRun: number;
  /** Programs that prove nothing: they race, or in standard mode they reach a gap in the Standard. */
  inconclusive: number;
  /** What `actual` lacks, and programs therefore left out. Strict mode leaves nothing out. */
  missingFeatures: Feature[];
  divergences: Divergence[];
}

function describe(program: Program, mismatch: Mismatch, importFrom: string | undefined): Divergence {
  const { difference, expectedTrace, actualTrace } = mismatch;
  const script = printScript(program, {
    importFrom,
    comment: [`Expected: ${difference.expected ?? 'no such line'}`, `Actual:   ${difference.actual ?? 'no such line'}`],
    captureRejections: [...expectedTrace, ...actualTrace].some(event => event.startsWith(UNHANDLED)),
  });
  return { signature: signatureOf(difference), difference, expectedTrace, actualTrace, program, script };
}

function validateNumbers({ count, seed, maxDivergences = 1 }: FuzzOptions): void {
  if (!Number.isSafeInteger(seed)) throw new RangeError('seed must be a whole number');
  for (const [name, value] of Object.entries({ count, maxDivergences })) {
    if (!Number.isSafeInteger(value) || value < 1) throw new RangeError(`${name} must be a whole number, 1 or more`);
  }
}

function validateComparison({ mode, expected, actual }: Comparison): void {
  if (mode !== 'strict' && mode !== 'standard') throw new RangeError('mode must be "strict" or "standard"');
  for (const [name, classes] of Object.entries({ expected, actual })) {
    if (typeof classes?.ReadableStream !== 'function') {
      throw new TypeError(`The ${name} implementation has no ReadableStream; give one that exports the stream classes`);
    }
  }
}

/** Runs one saved program as it is, and answers as a run of one would. */
export async function replay(
  program: Program,
  options: Comparison & Pick<FuzzOptions, 'importFrom' | 'onDivergence'>,
): Promise<FuzzResult> {
  validateComparison(options);
  const verdict = await check(program, options);
  const divergences = verdict.kind === 'different' ? [describe(program, verdict, options.importFrom)] : [];
  for (const divergence of divergences) options.onDivergence?.(divergence);
  return { programsRun: 1, inconclusive: Number(verdict.kind === 'inconclusive'), missingFeatures: [], divergences };
}

/** Runs generated programs on both implementations, and shrinks one of each kind that tells them apart. */
export async function fuzz(options: FuzzOptions): Promise<FuzzResult> {
  validateComparison(options);
  validateNumbers(options);
  const { count, seed, mode, maxDivergences = 1 } = options;
  const missing = mode === 'standard' ? missingFeatures(options.actual) : [];
  const result: FuzzResult = { programsRun: 0, inconclusive: 0, missingFeatures: missing, divergences: [] };
  const alreadyShrunk = new Set<string>();

  // fast-check stops at a failure, so each one starts a new round, on a seed of its own.
  for (let round = 0; result.programsRun < count && result.divergences.length < maxDivergences; round++) {
    let smallest: [Program, Mismatch] | undefined;
    const property = asyncProperty(programs(mode, missing), async program => {
      const isShrinking = smallest !== undefined;
      options.onProgram?.(program, result.programsRun);
      const verdict = await check(program, options, isShrinking ? undefined : alreadyShrunk);
      if (!isShrinking) result.programsRun++;
      if (!isShrinking && verdict.kind === 'inconclusive') result.inconclusive++;
      if (verdict.kind !== 'different') return true;
      if (!isShrinking) alreadyShrunk.add(signatureOf(verdict.difference));
      smallest = [program, verdict];
      return false;
    });
    const details = await checkProperty(property, {
      numRuns: count - result.programsRun,
      seed: seed ^ Math.imul(round, 0x9e3779b1),
    });
    if (!details.failed) break;
    // Anything but a returned false is a fault in the fuzzer, the host or a caller's callback.
    if (smallest === undefined || smallest[0] !== details.counterexample?.[0]) throw details.errorInstance;
    const divergence = describe(...smallest, options.importFrom);
    alreadyShrunk.add(divergence.signature);
    if (result.divergences.some(({ signature }) => signature === divergence.signature)) continue;
    result.divergences.push(divergence);
    options.onDivergence?.(divergence);
  }
  return result;
}
