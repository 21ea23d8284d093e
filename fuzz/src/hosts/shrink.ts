/** Shrinks many programs together, since a batch costs little more than one program. */
import { type Difference, kindOf } from './differences';
import { type Judge, PATIENCE } from './judge';
import { type HostProgram, OPTIONAL_TEXT, programOf, type Step, variablesIn } from './program';

export interface Suspect {
  program: HostProgram;
  /** The kind of difference that a smaller program must keep. */
  kind: string;
}

type Edit = (steps: Step[]) => Step[];

/** Takes out a step, and every step that needs a variable that it introduced. */
export function withoutStep(steps: Step[], label: string): Step[] {
  const known = new Set<string>();
  const lost = new Set<string>();
  const kept: Step[] = [];
  let hasSettled = false;
  for (const step of steps) {
    const variables = variablesIn(step.code);
    const goes = step.label === label || variables.some(name => lost.has(name));
    for (const name of variables) if (!known.has(name)) (goes ? lost : known).add(name);
    hasSettled ||= !step.sameTick;
    if (goes) continue;
    kept.push({ ...step, sameTick: !hasSettled });
    hasSettled = false;
  }
  return kept;
}

function editsOf({ steps }: HostProgram): Edit[] {
  const change =
    (label: string, changed: (step: Step) => Partial<Step>): Edit =>
    all =>
      all.map(step => (step.label === label ? { ...step, ...changed(step) } : step));
  const removals = steps
    .map(
      ({ label }) =>
        (all: Step[]) =>
          withoutStep(all, label),
    )
    .reverse();
  const separations = steps
    .filter(step => step.sameTick)
    .map(({ label }) => change(label, () => ({ sameTick: false })));
  const omissions = steps.flatMap(({ label, code }) =>
    (code.match(OPTIONAL_TEXT) ?? []).map(text =>
      change(label, step => ({ code: step.code.replace(text, ''), plain: step.plain?.replace(text, '') })),
    ),
  );
  return [...removals, ...separations, ...omissions];
}

/** Maps the items of all the lists in one call. */
async function mapTogether<In, Out>(lists: In[][], map: (items: In[]) => Promise<Out[]>): Promise<Out[][]> {
  const results = await map(lists.flat());
  return lists.map(list => results.splice(0, list.length));
}

const shows = (differences: Difference[], kind: string): boolean => differences.map(kindOf).includes(kind);

/** Tries each edit alone, then piles up those that kept the difference. Gives the results, smallest first. */
async function candidatesFor(suspects: Suspect[], judge: Judge): Promise<HostProgram[][]> {
  const compare = (lists: HostProgram[][]) => mapTogether(lists, programs => judge.compare(programs));
  const edits = suspects.map(({ program }) => editsOf(program));
  const alone = await compare(suspects.map(({ program }, i) => edits[i].map(edit => programOf(edit(program.steps)))));
  const piles = suspects.map(({ program: { steps }, kind }, i) =>
    edits[i].filter((_, j) => shows(alone[i][j], kind)).map(edit => programOf((steps = edit(steps)))),
  );
  const piled = await compare(piles);
  return piles.map((pile, i) => pile.filter((_, j) => shows(piled[i][j], suspects[i].kind)).reverse());
}

/** Replaces each suspect's program with the smallest found for which the script is still to blame. */
export async function shrinkAll(suspects: Suspect[], judge: Judge): Promise<void> {
  while (suspects.length > 0) {
    // The smallest may have an excuse that a larger one lacks.
    const finalists = (await candidatesFor(suspects, judge)).map(list =>
      list.filter((_, index) => [0, list.length >> 1, list.length - 1].includes(index)),
    );
    const verdicts = await mapTogether(finalists, programs => judge.examine(programs, PATIENCE.hasty));
    suspects = suspects.filter((suspect, i) => {
      const best = verdicts[i].findIndex(
        verdict => 'differences' in verdict && shows(verdict.differences, suspect.kind),
      );
      if (best >= 0) suspect.program = finalists[i][best];
      return best >= 0;
    });
  }
}
