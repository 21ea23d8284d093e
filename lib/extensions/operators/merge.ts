import { Fifo } from '../../queue/fifo';
import { ignore } from '../streams';
import type { AnyReadable, Joined, Source } from '../types';
import { type Consumer, type Failure, type Feed, Inlet } from './inlet';
import { cancelAll, join } from './joining';

/** Each source has one read or one chunk waiting at most, and goes to the back of the line when its chunk is taken. */
class Junction<T> implements Feed<T> {
  failure: Failure | undefined = undefined;
  private readonly open = new Set<Inlet<T>>();
  /** Sources that will be read when there is demand. */
  private readonly resting = new Fifo<Inlet<T>>();
  private readonly arrivals = new Fifo<{ chunk: T; inlet: Inlet<T> }>();
  /** Cancelled for another's error with a read outstanding, whose chunk may already have left the source. */
  private readonly unanswered = new Set<Inlet<T>>();

  constructor(sources: AnyReadable<T>[], consumer: Consumer) {
    const onChange = (inlet: Inlet<T>): void => this.onChange(inlet);
    for (const source of sources) {
      const inlet = new Inlet(source, consumer, onChange);
      this.open.add(inlet);
      this.resting.push(inlet);
    }
  }

  get hasEnded(): boolean {
    return !this.open.size && !this.unanswered.size && !this.arrivals.length;
  }

  poll(wantsChunk: boolean): boolean {
    while (wantsChunk && this.resting.length) this.resting.shift().poll(true);
    return this.arrivals.length > 0 && (wantsChunk || !this.open.size);
  }

  take(): T {
    const { chunk, inlet } = this.arrivals.shift();
    this.resting.push(inlet);
    return chunk;
  }

  cancel(reason: unknown): Promise<unknown> {
    const inlets = [...this.open];
    this.open.clear();
    return cancelAll(inlets, reason);
  }

  heldChunks(): number {
    return this.arrivals.length;
  }

  awaitedSource(): object | undefined {
    return this.open.values().next().value?.awaitedSource();
  }

  private onChange(inlet: Inlet<T>): void {
    if (inlet.heldChunks()) this.arrivals.push({ chunk: inlet.take(), inlet });
    if (!inlet.isReading) this.unanswered.delete(inlet);
    // Finds out how a settled source ended, so that an error reaches the others without waiting for demand.
    inlet.poll(false);
    if (!inlet.hasEnded || !this.open.delete(inlet) || !inlet.failure) return;
    this.failure = inlet.failure;
    for (const other of this.open) if (other.isReading) this.unanswered.add(other);
    this.cancel(inlet.failure.error).catch(ignore);
  }
}

/** Emits the chunks of all the sources as they come, fairly. An error or a cancel reaches every source. */
export function merge<Sources extends Source[]>(...sources: Sources): Joined<Sources>;
export function merge(...sources: Source[]): AnyReadable {
  return join('merge', sources, Junction);
}
