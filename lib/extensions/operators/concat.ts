import type { Failure } from '../../foreign/reader';
import type { Segment } from '../segment/segment';
import type { Input } from '../segment/input';
import { StreamInput } from '../segment/stream-input';
import { ignore } from '../streams';
import type { AnyReadable, Combined, ReadableOrPair } from '../types';
import { cancelAll, combine } from './combining';

class ConcatInput<T> implements Input<T> {
  hasEnded = false;
  failure: Failure | undefined = undefined;
  /** Those that have yet to end, with the current one last. */
  private readonly inputs: StreamInput<T>[];

  constructor(sources: AnyReadable<T>[], segment: Segment) {
    this.inputs = sources.map(source => new StreamInput(source, segment)).reverse();
  }

  poll(wantsChunk: boolean): boolean {
    for (let input; (input = this.current()); this.inputs.pop()) {
      if (input.poll(wantsChunk)) return true;
      if (!input.hasEnded) return false;
      this.failure = input.failure;
      if (input.failure) this.cancel(input.failure.error).catch(ignore);
    }
    this.hasEnded = true;
    return false;
  }

  take(): T {
    return this.current()!.take();
  }

  cancel(reason: unknown): Promise<unknown> {
    return cancelAll(this.inputs.splice(0).reverse(), reason);
  }

  unreadChunks(): number {
    return this.current()?.unreadChunks() ?? 0;
  }

  awaitedSource(): object | undefined {
    return this.current()?.awaitedSource();
  }

  private current(): StreamInput<T> | undefined {
    return this.inputs[this.inputs.length - 1];
  }
}

/** Emits the chunks of one source after another. All are locked at once, so that an error or a cancel reaches every one. */
export function concat<Sources extends ReadableOrPair[]>(...sources: Sources): Combined<Sources>;
export function concat(...sources: ReadableOrPair[]): AnyReadable {
  return combine('concat', sources, ConcatInput);
}
