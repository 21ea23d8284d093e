import type { Failure } from '../../foreign/reader';
import type { QueuingStrategy, ReadableStream, ReadableStreamDefaultController } from '../../ponyfill';
import type { AbortSignal } from '../../types';
import { onAbort } from '../abort';
import { checkFunction, checkSize, toOptions } from '../arguments';
import { type Implementation, ignore } from '../streams';
import type { Segment } from './segment';

export interface OutputOptions extends QueuingStrategy {
  highWaterMark: number;
  signal?: AbortSignal;
}

export function checkStrategy(strategy: QueuingStrategy | undefined): OutputOptions {
  const { highWaterMark = 1, size } = toOptions(strategy, 'The strategy');
  if (size !== undefined) checkFunction(size, 'size');
  return { highWaterMark: checkSize(highWaterMark, 'highWaterMark'), size };
}

/** Fills the real stream, of any implementation, at the end of a segment. It holds that stream's controller alone. */
export class Output {
  /** Undefined once the stream has been ended, since WebKit keeps even a closed stream's source. */
  private segment: Segment | undefined;
  private controller!: ReadableStreamDefaultController;
  private readonly highWaterMark: number;
  /** The size of the newest chunk that has any. It is the last to leave the queue. */
  private lastSize = 1;
  private stopListening: (() => void) | undefined = undefined;

  constructor(
    segment: Segment,
    private readonly options: OutputOptions,
  ) {
    this.segment = segment;
    // An infinite mark would hide the queue's size.
    this.highWaterMark = Math.min(options.highWaterMark, Number.MAX_SAFE_INTEGER);
  }

  makeStream(Stream: Implementation): ReadableStream {
    const { highWaterMark, options } = this;
    return new Stream(
      {
        start: controller => void (this.controller = controller),
        // These two are called in the async context of the stream's reader.
        pull: () => this.pull(),
        cancel: reason => this.leaveSegment()?.cancel(reason) as Promise<void>,
      },
      { highWaterMark, size: options.size && (chunk => this.measure(chunk)) },
    );
  }

  listenForAbort(): void {
    const { signal } = this.options;
    if (!signal) return;
    this.stopListening = onAbort(signal, reason => {
      this.leaveSegment()!.cancel(reason).catch(ignore);
      this.controller.error(reason);
    });
  }

  enqueue(chunk: unknown): void {
    this.controller.enqueue(chunk);
  }

  /** An error would discard the queue, and after a close nothing would say when to stop listening to the signal. */
  endIfDrained(failure: Failure | undefined): void {
    if (!this.segment || ((failure || this.options.signal) && !this.isDrained())) return;
    this.leaveSegment();
    if (failure) this.controller.error(failure.error);
    else this.controller.close();
  }

  private pull(): void {
    const { segment } = this;
    if (segment === undefined) return;
    segment.last.hasDemand = segment.last.isOpen;
    segment.advanceSoon();
  }

  private measure(chunk: unknown): number {
    const { size } = this.options;
    const measured = size!(chunk);
    // Sizes make no difference to an infinite mark, and chunks can be counted exactly.
    if (this.highWaterMark === Number.MAX_SAFE_INTEGER) return 1;
    if (measured > 0) this.lastSize = measured;
    return measured;
  }

  /** Rounding can leave a little of a total of sizes behind. */
  private isDrained(): boolean {
    return this.highWaterMark - this.controller.desiredSize! < this.lastSize / 2;
  }

  private leaveSegment(): Segment | undefined {
    const { segment } = this;
    this.segment = undefined;
    this.stopListening?.();
    return segment;
  }
}
