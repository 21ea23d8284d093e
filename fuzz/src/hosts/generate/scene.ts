import type { Builder } from '../../generate/builder';
import { type Step, variablesIn } from '../program';

/** Each is also the start of its variables' names. */
export type Sort =
  | 'readable'
  | 'writable'
  | 'pair'
  | 'reader'
  | 'byobReader'
  | 'iterator'
  | 'writer'
  | 'source'
  | 'byteSource'
  | 'sink'
  | 'transformer'
  | 'finishWrite'
  | 'aborter'
  | 'body'
  | 'nodeReadable'
  | 'nodeWritable';

const MOSTLY = 0.85;

/** One program as it is written: its steps, and a guess at the state of its variables that keeps most steps valid. */
export class Scene {
  readonly steps: Step[] = [];
  readonly byteStreams = new Set<string>();
  /** The stream that each reader, writer and iterator was taken from. */
  readonly holders = new Map<string, string>();
  readonly locked = new Set<string>();
  /** Whether the last step's result arrives later, so that the next must wait. */
  mustSettle = true;
  private readonly variables = new Map<Sort, string[]>();
  /** For each variable, all that it has shared a step with, directly or not. */
  private readonly relatives = new Map<string, Set<string>>();
  private letters = 0;

  constructor(
    readonly random: Builder,
    readonly inNode: boolean,
    readonly canTransfer: boolean,
    private readonly sameTickShare: number,
  ) {}

  all(sort: Sort): string[] {
    return this.variables.get(sort) ?? [];
  }

  /** The weight for a move that needs a variable of each of these sorts. */
  given(weight: number, ...sorts: Sort[]): number {
    return sorts.every(sort => this.all(sort).length > 0) ? weight : 0;
  }

  declare(sort: Sort, name = this.random.unique(sort)): string {
    this.variables.set(sort, [...this.all(sort), name]);
    return name;
  }

  declarePair(): string {
    const pair = this.declare('pair');
    this.declare('readable', `${pair}.readable`);
    this.declare('writable', `${pair}.writable`);
    return pair;
  }

  any(sort: Sort): string {
    return this.random.pick(...this.all(sort));
  }

  /** Mostly a stream that is not locked. */
  free(sort: Sort): string {
    const free = this.all(sort).filter(name => !this.locked.has(name));
    return free.length > 0 && this.random.chance(MOSTLY) ? this.random.pick(...free) : this.any(sort);
  }

  /** A stream for a step that will lock it. */
  take(sort: Sort): string {
    const name = this.free(sort);
    for (const locked of [name, `${name}.readable`, `${name}.writable`]) this.locked.add(locked);
    return name;
  }

  /** Whether a pipe through these could close a loop, in which a chunk would go round for ever. */
  couldLoop(...streams: string[]): boolean {
    const families = streams.map(stream => this.relatives.get(variablesIn(stream)[0]));
    return new Set(families).size < families.length;
  }

  hold(sort: Sort, stream: string): string {
    const holder = this.declare(sort);
    this.holders.set(holder, stream);
    return holder;
  }

  /** Letters that no other chunk near this one has. */
  text(length = this.random.int(1, 3)): string {
    return `'${Array.from({ length }, () => String.fromCharCode(97 + (this.letters++ % 26))).join('')}'`;
  }

  bytes(): string {
    return `bytes(${this.text()})`;
  }

  chunk(): string {
    return this.random.chance(0.04) ? this.text() : this.bytes();
  }

  reason(): string {
    return `reason('${this.random.unique('why')}')`;
  }

  /** Text that the program may or may not have, and that shrinking may drop. */
  optional(probability: number, text: () => string): string {
    return this.random.chance(probability) ? `«${text()}»` : '';
  }

  step(verb: string, code: string, plain?: string): void {
    const sameTick = !this.mustSettle && this.random.chance(this.sameTickShare);
    this.steps.push({ label: this.random.unique(`${verb}#`), code, plain, sameTick });
    this.mustSettle = false;
    const family = new Set(variablesIn(code).flatMap(name => [...(this.relatives.get(name) ?? [name])]));
    for (const name of family) this.relatives.set(name, family);
  }

  assign(verb: string, target: string, code: string, plain?: string): void {
    this.step(verb, `void (${target} = ${code})`, plain && `void (${target} = ${plain})`);
  }
}
