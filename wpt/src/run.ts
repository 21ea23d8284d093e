import type { Engine, Session } from './engines/engine.js';
import { CannotRun } from './errors.js';
import { loadImplementation } from './implementation.js';
import { makeJob } from './job.js';
import { locateImplementation, namesPackage } from './locate-implementation.js';
import { Monitor } from './monitor.js';
import type { GuestEvent, Job, Scope, Script } from './protocol.js';
import { testId, type FileResult, type Outcome } from './results.js';
import { fetchingFrom, serveResources } from './suites/resources.js';
import type { TestFile } from './suites/test-file.js';

export interface RunSettings {
  impl?: string;
  scopes: Scope[];
  jobs: number;
  timeoutMs: number;
}

/** Runs jobs one after another, starting the engine afresh after any that did not end well. */
class Lane {
  #session: Session | undefined;
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  async run(
    job: Job,
    timeoutMs: number,
    onFuzzEvent?: (event: GuestEvent) => void,
  ): Promise<Outcome & { replaced: number | undefined }> {
    this.#session ??= await this.#engine.open();
    const monitor = new Monitor(timeoutMs, onFuzzEvent);
    this.#session.start(job, monitor);
    const outcome = await monitor.outcome;
    if (!monitor.completed || !this.#session.reusable) await this.close(monitor.completed);
    return { ...outcome, replaced: monitor.replaced };
  }

  async close(completed = false): Promise<void> {
    const session = this.#session;
    this.#session = undefined;
    await session?.close(completed);
  }
}

function toFileResult(file: TestFile, scope: Scope, { status, message, subtests, duration }: Outcome): FileResult {
  const missing = Math.max(0, (file.subtests ?? 0) - subtests.length);
  if (missing > 0) {
    if (status === 'OK') status = 'ERROR';
    message = `${message}\n${missing} of its ${file.subtests} subtests were never declared`.trim();
  }
  return { id: testId(file.path, scope), suite: file.suite, status, message, subtests, missing, duration };
}

const PROBE: Script = { name: 'probe.js', source: 'test(function () {}, "the harness runs");' };

/** An engine with the implementation loaded into it. Call check() first and close() last. */
export class Runner {
  readonly #engine: Engine;
  readonly #settings: RunSettings;
  readonly #lanes: Lane[];
  readonly scopes: Scope[];
  /** The file that --impl means for this engine, once check() has found it. */
  implementationPath: string | undefined;
  #implementation: Script | undefined;

  constructor(engine: Engine, settings: RunSettings) {
    this.#engine = engine;
    this.#settings = settings;
    this.#lanes = Array.from({ length: engine.heavy ? 1 : settings.jobs }, () => new Lane(engine));
    this.scopes = settings.scopes.filter(scope => scope === 'window' || engine.isBrowser);
    if (this.scopes.length === 0)
      throw new CannotRun(`--scope ${settings.scopes[0]} is for browsers; leave it out for ${engine.name}.`);
  }

  /** Runs an empty test, to tell "cannot run" from "fails everything". Returns how many interfaces --impl replaced. */
  async check(): Promise<number> {
    const { impl, timeoutMs } = this.#settings;
    if (impl) {
      const path = (this.implementationPath = await locateImplementation(impl, this.#engine));
      this.#implementation = await loadImplementation(path, this.#engine, namesPackage(impl));
    }
    const job = makeJob(this.scopes[0]!, { scripts: [PROBE] }, this.#implementation);
    const { replaced, message, subtests } = await this.#lanes[0]!.run(job, Math.max(timeoutMs, 10_000));
    if (replaced !== undefined && subtests[0]?.status === 'PASS') return replaced;
    const subject = impl ? `load ${impl} and run` : 'run';
    throw new CannotRun(`${this.#engine.name} could not ${subject} an empty test:\n${message}`);
  }

  fuzz(scripts: Script[], onEvent: (event: GuestEvent) => void): Promise<Outcome> {
    // Unbuffered, or a crash would be blamed on an earlier program.
    const job = { ...makeJob(this.scopes[0]!, { scripts }, this.#implementation), unbuffered: true };
    return this.#lanes[0]!.run(job, this.#settings.timeoutMs, onEvent);
  }

  async run(
    files: TestFile[],
    onProgress: (done: number, total: number, last: FileResult) => void,
  ): Promise<FileResult[]> {
    const runnable = files.filter(file => !file.page || this.#engine.isBrowser);
    const queue = this.scopes.flatMap(scope =>
      runnable.filter(file => file.scopes.includes(scope)).map(file => ({ file, scope })),
    );
    if (this.#implementation?.isAsync && queue.some(({ file }) => file.page)) {
      throw new CannotRun(
        'The pages suite cannot wait for an --impl that has top-level await. Pass a build without it.',
      );
    }
    const resources = files.find(file => file.fetchesFrom)?.fetchesFrom;
    const server = resources ? await serveResources(resources) : undefined;
    const results: FileResult[] = [];
    const entries = queue.entries();
    let done = 0;
    const drain = async (lane: Lane): Promise<void> => {
      for (const [index, { file, scope }] of entries) {
        const base = server && file.fetchesFrom ? [fetchingFrom(server, file.path)] : [];
        const job = makeJob(scope, { ...file, scripts: [...base, ...file.scripts] }, this.#implementation);
        const outcome = await lane.run(job, this.#settings.timeoutMs * (file.long ? 6 : 1));
        results[index] = toFileResult(file, scope, outcome);
        onProgress(++done, queue.length, results[index]);
      }
    };
    await Promise.all(this.#lanes.map(drain)).finally(server?.close);
    return results;
  }

  async close(): Promise<void> {
    await Promise.all(this.#lanes.map(lane => lane.close()));
  }
}
