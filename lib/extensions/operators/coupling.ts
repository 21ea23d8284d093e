import type { ReadableStream } from '../../ponyfill';
import type { ReadableDescription } from '../../protocol';
import { Fifo } from '../../queue/fifo';
import { outputs, standIns } from '../links';
import type { Implementation } from '../streams';
import type { Consumer, Failure, Feed } from './inlet';
import type { Output, Producer } from './outlet';

/**
 * Joins two neighbouring operators of one pipe(). No program can read the stream between them, and they share an async
 * context, so a plain queue and direct calls do that stream's work without its promises and microtasks.
 */
export class Coupling<T> implements Output<T>, Feed<T> {
  /** Stands for the queue in inspect()'s chain. No chunk goes through it. */
  readonly stream: ReadableStream<T>;
  failure: Failure | undefined = undefined;
  private readonly queue = new Fifo<T>();
  private consumer: Consumer | undefined = undefined;
  private isWaiting = false;
  private isDisturbed = false;
  private isFinished = false;
  private hasNews = false;

  constructor(
    Stream: Implementation,
    private readonly highWaterMark: number,
    private readonly producer: Producer,
  ) {
    this.stream = new Stream<T>();
    this.stream.getReader();
    standIns.set(this.stream, () => this.describe());
  }

  get hasEnded(): boolean {
    return this.isFinished === true && this.queue.length === 0;
  }

  connect(consumer: Consumer): this {
    this.consumer = consumer;
    outputs.set(this.stream, () => consumer.stream);
    // Reading ahead begins without any demand.
    consumer.advanceSoon();
    return this;
  }

  enqueue(chunk: T): void {
    this.queue.push(chunk);
    this.hasNews = true;
  }

  end(failure?: Failure): void {
    this.failure = failure;
    this.isFinished = this.hasNews = true;
  }

  notify(): void {
    if (this.hasNews === false) return;
    this.hasNews = false;
    this.consumer!.advance();
  }

  poll(wantsChunk: boolean): boolean {
    const { queue, producer } = this;
    this.isWaiting = wantsChunk;
    const wanted = wantsChunk === true ? 1 : this.highWaterMark;
    while (queue.length < wanted && producer.hasDemand === false && this.isFinished === false) {
      producer.hasDemand = true;
      producer.fill();
    }
    this.hasNews = false;
    return wantsChunk === true && queue.length > 0;
  }

  take(): T {
    this.isDisturbed = true;
    return this.queue.shift();
  }

  cancel(reason: unknown): Promise<unknown> | undefined {
    this.isFinished = true;
    while (this.queue.length) this.queue.shift();
    return this.producer.cancel(reason);
  }

  heldChunks(): number {
    return 0;
  }

  awaitedSource(): object {
    return this.stream;
  }

  private describe(): ReadableDescription {
    const { hasEnded, failure, isWaiting, queue } = this;
    const hasErrored = hasEnded && !!failure;
    return {
      state: hasErrored ? 'errored' : hasEnded ? 'closed' : 'readable',
      locked: true,
      supportsBYOB: false,
      disturbed: this.isDisturbed || isWaiting,
      closing: this.isFinished && !hasEnded && !failure,
      queuedChunks: queue.length,
      desiredSize: hasErrored ? null : hasEnded ? 0 : this.highWaterMark - queue.length,
      pendingReads: isWaiting && !hasEnded ? 1 : 0,
      busy: false,
      error: hasErrored ? failure.error : undefined,
    };
  }
}
