import type { Random } from 'fast-check';
import type { Feature } from '../features';
import type { Expression, Step } from '../program';

/** Options with their weights. A weight of 0 or false rules one out. */
export type Choices<T> = [weight: number | false, make: () => T][];

/** The word that best says what an expression does, for a step's label. */
function verbOf(node: Expression): string {
  if (node.kind === 'assign') return verbOf(node.value);
  if (node.kind === 'call') return verbOf(node.callee);
  if (node.kind === 'get') return node.key === 'then' ? verbOf(node.object) : node.key;
  return node.kind === 'new' || node.kind === 'name' ? node.name : node.kind;
}

/** The random choices and fresh names of one program. */
export class Builder {
  private serial = 0;
  /** This program's leanings, by list length. A program that does a few things often gets deeper than an even mix. */
  private readonly leanings: number[][] = [];
  private readonly leaningOptions: number[];

  constructor(
    private readonly random: Random,
    /** Whether the program may count microtasks, and rely on what the Standard only recommends. */
    readonly strict: boolean,
    private readonly omitted: readonly Feature[],
  ) {
    this.leaningOptions = this.pick([1], [1, 10], [1, 10, 10, 50]);
  }

  has(feature: Feature): boolean {
    return !this.omitted.includes(feature);
  }

  int(min: number, max: number): number {
    return this.random.nextInt(min, max);
  }

  chance(probability: number): boolean {
    return this.int(0, 999) < probability * 1000;
  }

  maybe<T>(probability: number, make: () => T): T | undefined {
    return this.chance(probability) ? make() : undefined;
  }

  pick<T>(...options: T[]): T {
    return options[this.int(0, options.length - 1)];
  }

  choose<T>(choices: Choices<T>): T {
    const leaning = (this.leanings[choices.length] ??= choices.map(() => this.pick(...this.leaningOptions)));
    const weights = choices.map(([weight], index) => (weight || 0) * leaning[index]);
    let point = this.int(
      1,
      weights.reduce((sum, weight) => sum + weight),
    );
    return choices[weights.findIndex(weight => (point -= weight) <= 0)][1]();
  }

  several<T>(min: number, max: number, make: () => T): T[] {
    const items = [];
    for (let count = this.int(min, max); count > 0; count--) items.push(make());
    return items;
  }

  unique(prefix: string): string {
    return prefix + ++this.serial;
  }

  /** Where a run of bytes starts, so that runs can be told apart. */
  firstByte(): number {
    return (++this.serial * 10) % 250;
  }

  reason(): string | undefined {
    return this.chance(0.1) ? undefined : this.unique('reason');
  }

  step(expression: Expression, discard = expression.kind === 'assign'): Step {
    return { kind: 'step', label: this.unique(`${verbOf(expression)}#`), expression, discard };
  }
}
