import { connect, type Connection, type Engine } from './connections';
import { FAILURE, type HostProgram, statementsOf, type Trace, type Variant } from './program';
import { type Abilities, type Greeting, type Outcome, SCOPE } from './protocol';

export interface Run extends Variant {
  program: HostProgram;
}

const RUNS_IN_A_BATCH = 250;
/** Programs leave ports and pipes open, which slow the realm down as they pile up. */
const RUNS_IN_A_LIFETIME = 20_000;
const START_MS = 120_000;
const HANG_MS = 30_000;

/** A host, bare or after a script, that is started again whenever it crashes or hangs. */
export class Realm {
  private connection?: Connection;
  private runsSinceStart = 0;

  constructor(
    private readonly engine: Engine,
    private readonly script?: string,
  ) {}

  async start(): Promise<Abilities> {
    this.connection = await connect(this.engine, this.script);
    this.runsSinceStart = 0;
    const greeting = await this.answer<Greeting>(this.connection.greeting, START_MS);
    if (typeof greeting === 'object' && 'missingFeatures' in greeting) return greeting;
    const cause = typeof greeting === 'string' ? greeting : greeting.loadError;
    throw new Error(`The host could not start${this.script ? ` with ${this.script}` : ''}: ${cause}`);
  }

  async close(): Promise<void> {
    await this.connection?.close();
    this.connection = undefined;
  }

  async run(runs: Run[], patience: number): Promise<Trace[]> {
    const traces = [];
    for (let start = 0; start < runs.length; start += RUNS_IN_A_BATCH) {
      traces.push(...(await this.runBatch(runs.slice(start, start + RUNS_IN_A_BATCH), patience)));
    }
    return traces;
  }

  /** Halves a batch until each failure is known to be one program's. */
  private async runBatch(runs: Run[], patience: number): Promise<Trace[]> {
    if (this.runsSinceStart > RUNS_IN_A_LIFETIME) await this.close();
    if (!this.connection) await this.start();
    this.runsSinceStart += runs.length;
    const functions = runs.map(run => `async ({ ${SCOPE.join()} }) => {\n${statementsOf(run.program, run)}\n}`);
    const variants = runs.map(({ twin, timing }) => ({ twin, timing }));
    const outcome = await this.answer<Outcome>(this.connection!.ask({ source: `[${functions}]`, variants, patience }));
    if (typeof outcome === 'string') {
      await this.close();
      if (runs.length === 1) return [[{ time: -1, label: FAILURE, text: outcome }]];
    } else if (!outcome.hasStray) {
      return outcome.traces;
    }
    const middle = runs.length >> 1;
    const firstHalf = await this.runBatch(runs.slice(0, middle), patience);
    return [...firstHalf, ...(await this.runBatch(runs.slice(middle), patience))];
  }

  /** The message, or a sentence on why none came. */
  private async answer<Message>(message: Promise<unknown>, limit = HANG_MS): Promise<Message | string> {
    let timer;
    const hang = new Promise<string>(resolve => (timer = setTimeout(resolve, limit, 'no answer: a hang or a crash')));
    try {
      return await Promise.race([message as Promise<Message>, this.connection!.ended, hang]);
    } finally {
      clearTimeout(timer);
    }
  }
}
