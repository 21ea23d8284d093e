/** Decides whether a script is to blame for a difference from the bare host. */
import { type Allowance, allowanceFor } from './allowances';
import { type Difference, firstDifferences, withoutCodes } from './differences';
import { History } from './history';
import { FAILURE, type HostProgram, type Timing, type Trace, type Variant } from './program';
import type { Realm } from './realm';

/** Why a difference proves nothing. */
export type Excuse = 'unrepeatable' | 'racing' | 'nonstandard host' | 'failing when bare' | Allowance;

export type Verdict = { differences: Difference[] } | { excuse: Excuse };

/** How long to wait for quiet. Too short a wait costs only a second look, with a longer one. */
export const PATIENCE = { hasty: 3, careful: 8, final: 60 };

const SPACED: Timing = { steps: 40 };

const TIMINGS: Timing[] = [
  SPACED,
  { steps: 1 },
  { ReadableStream: 40 },
  { WritableStream: 40 },
  { TransformStream: 40 },
  { steps: 4, ReadableStream: 2, WritableStream: 5, TransformStream: 3 },
];

const BARE_VARIANTS: Variant[] = [{}, {}, { twin: 'global' }, { twin: 'reference' }];

export class Judge {
  constructor(
    private readonly bare: Realm,
    private readonly scripted: Realm,
    private readonly ignoreCodes: boolean,
  ) {}

  /** Runs each program once on each side. */
  async compare(programs: HostProgram[]): Promise<Difference[][]> {
    const [expected, actual] = await this.runVariants(programs, [{}], [{}], PATIENCE.hasty);
    return programs.map((_, index) => firstDifferences(expected[index][0], actual[index][0]));
  }

  /** Runs each program often enough to tell whether its first differences count. */
  async examine(programs: HostProgram[], patience: number): Promise<Verdict[]> {
    const variants = [...BARE_VARIANTS, ...TIMINGS.map(timing => ({ timing }))];
    const [bare, scripted] = await this.runVariants(programs, variants, [{}, {}, { timing: SPACED }], patience);
    return programs.map((program, index) => verdictOn(program, bare[index], scripted[index]));
  }

  /** For each side, for each program, a trace for each variant. */
  private runVariants(programs: HostProgram[], bare: Variant[], scripted: Variant[], patience: number) {
    const runSide = async (realm: Realm, variants: Variant[]): Promise<Trace[][]> => {
      const runs = programs.flatMap(program => variants.map(variant => ({ program, ...variant })));
      const traces = (await realm.run(runs, patience)).map(trace => (this.ignoreCodes ? withoutCodes(trace) : trace));
      return programs.map(() => traces.splice(0, variants.length));
    };
    return Promise.all([runSide(this.bare, bare), runSide(this.scripted, scripted)]);
  }
}

function verdictOn(program: HostProgram, bareTraces: Trace[], [actual, again, spaced]: Trace[]): Verdict {
  const [bare, bareAgain, twin, standardTwin, ...retimed] = bareTraces;
  const differences = firstDifferences(bare, actual);
  if (differences.length === 0) return { excuse: 'unrepeatable' };
  const [{ time }] = differences;
  const disagreeByThen = (a: Trace, b: Trace): boolean => firstDifferences(a, b)[0]?.time <= time;
  const hasFailed = (trace: Trace): boolean => trace.some(seen => seen.label === FAILURE && seen.time <= time);

  if (hasFailed(bare)) return { excuse: 'failing when bare' };
  if (disagreeByThen(bare, bareAgain) || !disagreeByThen(bare, again)) return { excuse: 'unrepeatable' };
  // Whatever the timing or the host's own faults, a script must not bring down a program that never fails without it.
  if (hasFailed(actual) && ![twin, standardTwin, ...retimed].some(hasFailed)) return { differences };
  if (disagreeByThen(withoutCodes(twin), withoutCodes(standardTwin))) return { excuse: 'nonstandard host' };
  if (retimed.some(trace => disagreeByThen(bare, trace))) return { excuse: 'racing' };

  const agreeWhenSpaced = !disagreeByThen(retimed[TIMINGS.indexOf(SPACED)], spaced);
  const allowances = differences.map(difference =>
    allowanceFor(difference, new History(difference, program, bare, actual), agreeWhenSpaced),
  );
  const faults = differences.filter((_, index) => !allowances[index]);
  return faults.length > 0 ? { differences: faults } : { excuse: allowances[0]! };
}
