// The output of an operator.

import type { QueuingStrategy, ReadableStream, ReadableStreamDefaultController } from '../../ponyfill';
import { checkFunction, checkSize, toOptions } from '../arguments';
import type { OwnContext } from '../context';
import type { Implementation } from '../streams';
import type { Failure } from './inlet';

/** What an output knows of the relay that fills it. */
export interface Producer {
  readonly context: OwnContext;
  hasDemand: boolean;
  isCancelled: boolean;
  advanceSoon(): void;
  /** These two are only for the relay's own async context. */
  fill(): void;
  cancel(reason: unknown): Promise<unknown> | undefined;
}

/** Where a relay's chunks go: a stream, or the next operator. */
export interface Output<R> {
  readonly stream: ReadableStream<R>;
  enqueue(chunk: R): void;
  /** Closes, or errors, after the chunks already enqueued. */
  end(failure?: Failure): void;
  /** The relay has done all that it can for now. */
  notify(): void;
}

export function checkStrategy<T>(strategy: QueuingStrategy<T> | undefined): QueuingStrategy<T> {
  const { highWaterMark = 1, size } = toOptions(strategy, 'The strategy');
  if (size !== undefined) checkFunction(size, 'size');
  return { highWaterMark: checkSize(highWaterMark, 'highWaterMark'), size };
}

/** A stream of any implementation. An error would discard its queue, and so waits until that is empty. */
export class Outlet<R> implements Output<R> {
  readonly stream: ReadableStream<R>;
  private controller!: ReadableStreamDefaultController<R>;
  private readonly highWaterMark: number;
  /** The size of the newest chunk that has any. It is the last to leave the queue. */
  private lastSize = 1;
  private failure: Failure | undefined = undefined;

  constructor(Stream: Implementation, { highWaterMark = 1, size }: QueuingStrategy<R>, producer: Producer) {
    // An infinite mark would hide the queue's size. Sizes make no difference to it, and chunks can be counted exactly.
    const isUnlimited = highWaterMark >= Number.MAX_SAFE_INTEGER;
    this.highWaterMark = isUnlimited ? Number.MAX_SAFE_INTEGER : highWaterMark;
    const measure = (chunk: R): number => {
      const measured = size!(chunk);
      if (isUnlimited) return 1;
      if (measured > 0) this.lastSize = measured;
      return measured;
    };
    // These two are called in the async context of the stream's reader.
    const pull = (): void => {
      producer.hasDemand = true;
      producer.advanceSoon();
    };
    const cancel = (reason: unknown): Promise<void> => {
      producer.isCancelled = true;
      return producer.context.run(() => producer.cancel(reason) as Promise<void>);
    };
    this.stream = new Stream<R>(
      { start: controller => void (this.controller = controller), pull, cancel },
      { highWaterMark: this.highWaterMark, size: size && measure },
    );
  }

  enqueue(chunk: R): void {
    this.controller.enqueue(chunk);
  }

  end(failure?: Failure): void {
    this.failure = failure;
    if (!failure) this.controller.close();
  }

  notify(): void {
    if (this.failure !== undefined && this.isDrained()) this.controller.error(this.failure.error);
  }

  /** Rounding can leave a little of a total of sizes behind. */
  private isDrained(): boolean {
    return this.highWaterMark - this.controller.desiredSize! < this.lastSize / 2;
  }
}
