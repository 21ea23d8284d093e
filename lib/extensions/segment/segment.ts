import { holdWeakly } from '../../foreign/weak';
import type { ReadableStream } from '../../ponyfill';
import { JobQueue } from '../context';
import { type Implementation, guardIfPonyfill } from '../streams';
import type { Input } from './input';
import { showToInspect } from './inspection';
import { Output, type OutputOptions } from './output';
import { type MakeHandlers, Stage } from './stage';

/** Stages call each other, so a longer segment would need too much stack. */
export const MOST_STAGES = 32;

/**
 * Stages in a row, between one input and one real stream. No program can read what passes between two of them, so plain
 * calls do a stream's work there, without its promises and microtasks.
 */
export class Segment {
  /** Runs in the async context in which the segment was made, as all the handlers do. */
  readonly jobs = new JobQueue();
  readonly stages: Stage[];
  readonly last: Stage;
  readonly output: Output;
  /** The stream that is read after each stage, for inspect(). Set by `showToInspect`. */
  streamAfter!: (index: number) => object | undefined;
  /** A handler is running, and the segment will advance when that has returned. */
  isBusy = false;
  /** Something has happened since the stages were last looked at. */
  hasNews = false;
  private isDue = false;

  constructor(makers: MakeHandlers[], options: OutputOptions) {
    const stages = (this.stages = makers.map(make => new Stage(this, make, options.highWaterMark)));
    for (let index = 1; index < stages.length; index++) {
      stages[index].input = stages[index - 1];
      stages[index - 1].next = stages[index];
    }
    this.last = stages[stages.length - 1];
    const { neverReadsAhead } = this.last.handlers!;
    this.output = new Output(this, neverReadsAhead ? { highWaterMark: 0, signal: options.signal } : options);
  }

  /** Moves chunks until none can move. Only for the segment's own async context. */
  advance(): void {
    this.hasNews = true;
    if (this.isBusy === true) return;
    this.isBusy = true;
    const { stages } = this;
    while (this.hasNews === true) {
      this.hasNews = false;
      // Demand travels upstream. A chunk travels downstream by itself, inside `emit`.
      for (let index = stages.length - 1; index >= 0; index--) stages[index].advance();
      if (this.hasNews === false) for (let index = 0; index < stages.length; index++) stages[index].rest();
    }
    this.isBusy = false;
    if (this.last.isFinished === true) this.output.endIfDrained(this.last.failure);
  }

  /** `advance`, from any async context. */
  advanceSoon(): void {
    this.hasNews = true;
    if (this.isDue === true || this.isBusy === true) return;
    this.isDue = true;
    this.jobs.post(this.advanceWhenDue);
  }

  /** From any async context. No handler is given another chunk once this has returned. */
  cancel(reason: unknown): Promise<unknown> {
    for (const stage of this.stages) stage.halt();
    return this.jobs.run(() => this.last.cancel(reason));
  }

  private readonly advanceWhenDue = (): void => {
    this.isDue = false;
    this.advance();
  };
}

export type OpenInput = (segment: Segment) => Input<unknown>;

/** Returns the output of a new segment. The input is opened last, so nothing is locked if `Stream` throws. */
export function startSegment(
  Stream: Implementation,
  openInput: OpenInput,
  makers: MakeHandlers[],
  options: OutputOptions,
): ReadableStream {
  const segment = new Segment(makers, options);
  const stream = segment.output.makeStream(Stream);
  segment.stages[0].input = openInput(segment);
  showToInspect(segment, Stream, holdWeakly(stream));
  segment.output.listenForAbort();
  // Reading ahead begins without any demand.
  segment.advanceSoon();
  return guardIfPonyfill(stream);
}
