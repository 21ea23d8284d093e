import { ignore } from '../streams';
import type { AnyReadable, Joined, Source } from '../types';
import { type Consumer, type Failure, type Feed, Inlet } from './inlet';
import { cancelAll, join } from './joining';

class Sequence<T> implements Feed<T> {
  hasEnded = false;
  failure: Failure | undefined = undefined;
  /** Those that have yet to end, with the current one last. */
  private readonly inlets: Inlet<T>[];

  constructor(sources: AnyReadable<T>[], consumer: Consumer) {
    this.inlets = sources.map(source => new Inlet(source, consumer)).reverse();
  }

  poll(wantsChunk: boolean): boolean {
    for (let inlet; (inlet = this.current()); this.inlets.pop()) {
      if (inlet.poll(wantsChunk)) return true;
      if (!inlet.hasEnded) return false;
      this.failure = inlet.failure;
      if (inlet.failure) this.cancel(inlet.failure.error).catch(ignore);
    }
    this.hasEnded = true;
    return false;
  }

  take(): T {
    return this.current()!.take();
  }

  cancel(reason: unknown): Promise<unknown> {
    return cancelAll(this.inlets.splice(0).reverse(), reason);
  }

  heldChunks(): number {
    return this.current()?.heldChunks() ?? 0;
  }

  awaitedSource(): object | undefined {
    return this.current()?.awaitedSource();
  }

  private current(): Inlet<T> | undefined {
    return this.inlets[this.inlets.length - 1];
  }
}

/** Emits the chunks of each source in turn. All are locked at once, so that an error or a cancel reaches every one. */
export function concat<Sources extends Source[]>(...sources: Sources): Joined<Sources>;
export function concat(...sources: Source[]): AnyReadable {
  return join('concat', sources, Sequence);
}
