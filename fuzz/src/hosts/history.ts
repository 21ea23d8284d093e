import type { Difference } from './differences';
import { type HostProgram, type Step, type Trace, turnsOf, variablesIn } from './program';

const SETTLED = /^(fulfils|rejects)/;

/** The steps that led to a difference, and how they went. */
export class History {
  /** The step at which the difference shows, unless it shows in a callback. */
  readonly step: Step | undefined;
  /** The steps up to the end of the difference's turn that share a stream with it, however indirectly. */
  readonly steps: Step[];
  /** Those of them that are in its turn. */
  readonly turn: Step[];
  private readonly turns: Step[][];

  constructor(
    { time, label }: Difference,
    program: HostProgram,
    private readonly bare: Trace,
    private readonly scripted: Trace,
  ) {
    this.turns = turnsOf(program).slice(0, (time >> 1) + 1);
    const all = this.turns.flat();
    this.step = all.find(step => step.label === label);
    this.steps = stepsAround(variablesIn(this.step?.code ?? label), all);
    this.turn = this.steps.filter(step => this.turnOf(step) === time >> 1);
  }

  /** The steps that did not throw and whose labels match, of all or of those before `end`. */
  find(verb: RegExp, end?: Step): Step[] {
    const hasThrown = (step: Step): boolean =>
      this.bare.some(seen => seen.label === step.label && /^throws/.test(seen.text));
    return this.steps
      .slice(0, end && this.steps.indexOf(end))
      .filter(step => verb.test(step.label) && !hasThrown(step));
  }

  /** The step that first names a variable. */
  originOf(variable: string): Step {
    return this.steps.find(({ code }) => variablesIn(code).includes(variable))!;
  }

  /** Whether a step's promise was still to settle when the turn of `later` began. */
  wasPendingAt({ label }: Step, later: Step): boolean {
    const start = this.turnOf(later) * 2;
    return !this.bare.some(seen => seen.label === label && seen.time < start && SETTLED.test(seen.text));
  }

  /** Whether a promise that has settled on the bare host is still waiting, after the script, when the program ends. */
  neverSettles({ label, expected }: Difference): boolean {
    return SETTLED.test(expected) && !this.scripted.some(seen => seen.label === label && SETTLED.test(seen.text));
  }

  /** Whether one of these steps gives the reason with this name. */
  gives(reason: string): boolean {
    return this.steps.some(({ code }) => code.includes(`reason('${reason}')`));
  }

  /** Whether another of these steps comes later in the same tick. */
  isFollowedAtOnce(step: Step): boolean {
    const next = this.steps[this.steps.indexOf(step) + 1];
    return !!next && this.turnOf(next) === this.turnOf(step);
  }

  private turnOf(step: Step): number {
    return this.turns.findIndex(turn => turn.includes(step));
  }
}

function stepsAround(variables: string[], steps: Step[]): Step[] {
  const related = steps.filter(({ code }) => variablesIn(code).some(name => variables.includes(name)));
  const reached = [...new Set([...variables, ...related.flatMap(({ code }) => variablesIn(code))])];
  return reached.length > new Set(variables).size ? stepsAround(reached, steps) : related;
}
