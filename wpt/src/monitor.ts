import { EVENT_MARK, FILE_STATUSES, SUBTEST_STATUSES, type FileStatus, type GuestEvent } from './protocol.js';
import type { Outcome, Subtest } from './results.js';

const OUTPUT_LIMIT = 16 * 1024 * 1024;
const MESSAGE_LIMIT = 4000;
/** Starting up, and the whole file, may each take this many times the limit on silence. */
const PATIENCE = 6;

/** Follows one job: turns an engine's output into an Outcome, and gives up on one that hangs, floods or dies. */
export class Monitor {
  readonly outcome: Promise<Outcome>;
  /** The harness finished, so the engine is fit for another job. */
  completed = false;
  /** How many interfaces the implementation replaced; undefined until it has loaded. */
  replaced: number | undefined;

  #resolve!: (outcome: Outcome) => void;
  #settled = false;
  readonly #start = Date.now();
  readonly #timeoutMs: number;
  readonly #subtests = new Map<number, Subtest>();
  readonly #partialLines = { stdout: '', stderr: '' };
  #timer: NodeJS.Timeout;
  #deadline = Infinity;
  #uncaught = '';
  #otherOutput = '';
  #outputLength = 0;
  readonly #onFuzzEvent: ((event: GuestEvent) => void) | undefined;

  /** A fuzzing job, which has a listener, may run and report for as long as it keeps starting programs. */
  constructor(timeoutMs: number, onFuzzEvent?: (event: GuestEvent) => void) {
    this.#onFuzzEvent = onFuzzEvent;
    this.#timeoutMs = timeoutMs;
    this.outcome = new Promise(resolve => (this.#resolve = resolve));
    const startMs = timeoutMs * PATIENCE;
    this.#timer = setTimeout(
      () => this.#settle('TIMEOUT', `The file had not started after ${startMs / 1000} s`),
      startMs,
    );
  }

  output(text: string, pipe: 'stdout' | 'stderr' = 'stdout'): void {
    if (this.#settled) return;
    const lines = text.split('\n');
    lines[0] = this.#partialLines[pipe] + lines[0];
    this.#partialLines[pipe] = lines.pop()!;
    for (const line of lines) if (!this.#settled) this.#line(line);
    if ((this.#outputLength += text.length) > OUTPUT_LIMIT) {
      this.#settle('CRASH', `The engine flooded its output (over ${OUTPUT_LIMIT >> 20} MB) and was stopped`);
    }
  }

  /** The engine is gone. This changes nothing if the file had finished. */
  ended(description: string): void {
    this.output('\n', 'stdout');
    this.output('\n', 'stderr');
    // workerd's way of saying that its event loop has run dry.
    if (this.#otherOutput.includes("your Worker's code had hung")) this.#event(['idle']);
    this.#settle('CRASH', `${description} before the file finished\n${this.#otherOutput}`.trim());
  }

  #line(line: string): void {
    const at = line.indexOf(EVENT_MARK);
    try {
      if (at >= 0) return this.#event(JSON.parse(line.slice(at + EVENT_MARK.length)));
    } catch {
      // Cut short or mixed with other output: what it said will show as not run.
    }
    if (line.trim()) this.#otherOutput = (this.#otherOutput + line + '\n').slice(-1500);
  }

  #event(event: GuestEvent): void {
    this.#onFuzzEvent?.(event);
    switch (event[0]) {
      case 'program':
        if (!this.#onFuzzEvent) return;
        this.#deadline = Infinity;
        this.#outputLength = 0;
        return this.#expectMore();
      case 'ready':
        if (!this.#uncaught) this.replaced = event[1];
        this.#deadline = Math.min(this.#deadline, Date.now() + this.#timeoutMs * PATIENCE);
        return this.#expectMore();
      case 'declared':
        this.#subtests.set(event[1], { name: String(event[2]), status: 'NOTRUN', message: '' });
        return this.#expectMore();
      case 'result': {
        const [, index, name, status, message] = event;
        if (!SUBTEST_STATUSES.includes(status)) return;
        this.#subtests.set(index, { name: String(name), status, message: String(message).slice(0, MESSAGE_LIMIT) });
        return this.#expectMore();
      }
      case 'uncaught':
        this.#uncaught ||= String(event[1]).slice(0, MESSAGE_LIMIT);
        return;
      case 'idle':
        return this.#settle('TIMEOUT', 'A test is waiting for something that will never happen');
      case 'complete':
        this.completed = true;
        if (this.#uncaught) return this.#settle('ERROR', '');
        return this.#settle(FILE_STATUSES.includes(event[1]) ? event[1] : 'ERROR', String(event[2]));
    }
  }

  #expectMore(): void {
    clearTimeout(this.#timer);
    const left = this.#deadline - Date.now();
    const message =
      left < this.#timeoutMs
        ? `The file was still running after ${(this.#timeoutMs * PATIENCE) / 1000} s`
        : `No result came for ${this.#timeoutMs / 1000} s`;
    this.#timer = setTimeout(() => this.#settle('TIMEOUT', message), Math.max(0, Math.min(left, this.#timeoutMs)));
  }

  #settle(status: FileStatus, message: string): void {
    if (this.#settled) return;
    this.#settled = true;
    clearTimeout(this.#timer);
    const subtests = [...this.#subtests].sort(([a], [b]) => a - b).map(([, subtest]) => subtest);
    // Promise tests run in turn, so the first without a result is the one that hung.
    const hung = status === 'TIMEOUT' && subtests.find(subtest => subtest.status === 'NOTRUN');
    if (hung) hung.status = 'TIMEOUT';
    message = [this.#uncaught, message].filter(Boolean).join('\n');
    this.#resolve({ status, message, subtests, duration: Date.now() - this.#start });
  }
}
