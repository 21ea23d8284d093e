import type { Failure } from '../../foreign/reader';
import { Fifo } from '../../queue/fifo';
import type { Segment } from '../segment/segment';
import type { Input } from '../segment/input';
import { StreamInput } from '../segment/stream-input';
import { ignore } from '../streams';
import type { AnyReadable, Combined, ReadableOrPair } from '../types';
import { cancelAll, combine } from './combining';

/** Each source has one read or one chunk waiting at most, and goes to the back of the line when its chunk is taken. */
class MergeInput<T> implements Input<T> {
  failure: Failure | undefined = undefined;
  private readonly open = new Set<StreamInput<T>>();
  /** Sources that will be read when there is demand. */
  private readonly resting = new Fifo<StreamInput<T>>();
  private readonly arrivals = new Fifo<{ chunk: T; input: StreamInput<T> }>();

  constructor(sources: AnyReadable<T>[], segment: Segment) {
    const onChange = this.onChange.bind(this);
    for (const source of sources) {
      const input = new StreamInput(source, segment, onChange);
      this.open.add(input);
      this.resting.push(input);
    }
  }

  get hasEnded(): boolean {
    return !this.open.size && !this.arrivals.length;
  }

  poll(wantsChunk: boolean): boolean {
    while (wantsChunk && this.resting.length) this.resting.shift().poll(true);
    return this.arrivals.length > 0 && (wantsChunk || !this.open.size);
  }

  take(): T {
    const { chunk, input } = this.arrivals.shift();
    this.resting.push(input);
    return chunk;
  }

  cancel(reason: unknown): Promise<unknown> {
    const inputs = [...this.open];
    this.open.clear();
    return cancelAll(inputs, reason);
  }

  unreadChunks(): number {
    return this.arrivals.length;
  }

  awaitedSource(): object | undefined {
    return this.open.values().next().value?.awaitedSource();
  }

  private onChange(input: StreamInput<T>): void {
    if (input.unreadChunks()) this.arrivals.push({ chunk: input.take(), input });
    if (!input.hasEnded || !this.open.delete(input) || !input.failure || this.failure) return;
    this.failure = input.failure;
    for (const other of this.open) {
      other.interrupt(input.failure.error)?.catch(ignore);
      if (other.hasEnded) this.open.delete(other);
    }
  }
}

/** Emits the chunks of all the sources as they come, fairly. An error or a cancel reaches every source. */
export function merge<Sources extends ReadableOrPair[]>(...sources: Sources): Combined<Sources>;
export function merge(...sources: ReadableOrPair[]): AnyReadable {
  return combine('merge', sources, MergeInput);
}
