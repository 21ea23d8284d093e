import type { Engine } from './connections';
import { kindOf } from './differences';
import { generatePrograms } from './generate/programs';
import { type Excuse, Judge, PATIENCE } from './judge';
import type { HostProgram } from './program';
import { Realm } from './realm';
import { printHostScript } from './script';
import { shrinkAll, type Suspect } from './shrink';

export interface HostDivergence {
  kind: string;
  program: HostProgram;
  script: string;
}

export interface HostFuzzOptions {
  engine: Engine;
  /** The path of the script under test. Without one, the bare host is compared with itself. */
  script?: string;
  count: number;
  seed: number;
  maxDivergences: number;
  ignoreCodes: boolean;
  /** Leaves out the steps whose labels match. */
  without?: RegExp;
  /** A program to run as it is, in place of generated ones. */
  saved?: HostProgram;
  onDivergence(divergence: HostDivergence): void;
}

export interface HostFuzzResult {
  programsRun: number;
  /** For each kind that was reported, how many programs showed it. */
  kinds: Map<string, number>;
  setAside: Map<Excuse, number>;
}

const PROGRAMS_IN_A_ROUND = 500;
const EXAMINED_TOGETHER = 25;

function tally<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** Picks the shortest program of each new kind for which the script is to blame. */
async function chooseSuspects(seen: Suspect[], room: number, judge: Judge, result: HostFuzzResult): Promise<Suspect[]> {
  const chosen = new Map<string, Suspect>();
  const isNew = (kind: string): boolean => !result.kinds.has(kind) && !chosen.has(kind);
  let waiting = seen.toSorted((a, b) => a.program.steps.length - b.program.steps.length);
  while (chosen.size < room && (waiting = waiting.filter(({ kind }) => isNew(kind))).length > 0) {
    const programs = waiting.splice(0, EXAMINED_TOGETHER).map(({ program }) => program);
    for (const [index, verdict] of (await judge.examine(programs, PATIENCE.careful)).entries()) {
      if ('excuse' in verdict) {
        tally(result.setAside, verdict.excuse);
        continue;
      }
      const kind = kindOf(verdict.differences[0]);
      if (isNew(kind) && chosen.size < room) chosen.set(kind, { program: programs[index], kind });
    }
  }
  return [...chosen.values()];
}

async function runRound(programs: HostProgram[], judge: Judge, options: HostFuzzOptions, result: HostFuzzResult) {
  const { kinds, setAside } = result;
  const seen = (await judge.compare(programs)).flatMap(([first], index) =>
    first ? [{ program: programs[index], kind: kindOf(first) }] : [],
  );
  const suspects = await chooseSuspects(seen, options.maxDivergences - kinds.size, judge, result);
  if (!options.saved) await shrinkAll(suspects, judge);

  const shrunk = suspects.map(({ program }) => program);
  for (const [index, verdict] of (await judge.examine(shrunk, PATIENCE.final)).entries()) {
    const { kind, program } = suspects[index];
    if ('excuse' in verdict) {
      tally(setAside, verdict.excuse);
      continue;
    }
    kinds.set(kind, 0);
    const script = printHostScript(program, verdict.differences, options.engine.kind);
    options.onDivergence({ kind, program, script });
  }
  for (const { kind } of seen) if (kinds.has(kind)) tally(kinds, kind);
  result.programsRun += programs.length;
}

/** Runs programs on a bare host and after a script, and shrinks one of each kind that tells the two apart. */
export async function fuzzHost(options: HostFuzzOptions): Promise<HostFuzzResult> {
  const { engine, script, seed, without, saved } = options;
  const count = saved ? 1 : options.count;
  const realms = [new Realm(engine), new Realm(engine, script)];
  const judge = new Judge(realms[0], realms[1], options.ignoreCodes);
  const result: HostFuzzResult = { programsRun: 0, kinds: new Map(), setAside: new Map() };
  try {
    const abilities = await realms[0].start();
    await realms[1].start();
    for (let round = 0; result.programsRun < count && result.kinds.size < options.maxDivergences; round++) {
      const size = Math.min(PROGRAMS_IN_A_ROUND, count - result.programsRun);
      const settings = { inNode: engine.kind === 'node', ...abilities, without };
      const programs = saved ? [saved] : generatePrograms(size, seed ^ Math.imul(round, 0x9e3779b1), settings);
      await runRound(programs, judge, options, result);
    }
    return result;
  } finally {
    await Promise.all(realms.map(realm => realm.close()));
  }
}
