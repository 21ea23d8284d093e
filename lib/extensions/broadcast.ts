import type { ReadableByteStreamController, ReadableStream } from '../ponyfill';
import { Fifo } from '../queue/fifo';
import type { Untyped } from '../types';
import { checkChoice, checkCount, checkSize, toOptions } from './arguments';
import { OwnContext, inThisContext } from './context';
import { links, outputs } from './links';
import { type Implementation, checkReadable, ignore } from './streams';
import type { AnyReadable, AnyReader, ChunkOf, SameKind } from './types';

/** The options of `broadcast()`. */
export interface BroadcastOptions {
  /** How many streams to return. The default is 2. */
  branches?: number;
  /** How far a branch may fall behind: 16 chunks by default, or 1 MiB of a byte stream. */
  highWaterMark?: number;
  /** What happens when a branch is `highWaterMark` behind. By default the others wait for it. */
  overflow?: 'wait' | 'drop-oldest' | 'error';
}

/** What a branch of `broadcast()` has besides the members of a stream. */
export interface BroadcastBranch {
  /** How many chunks this branch has lost to `overflow: 'drop-oldest'`. */
  readonly dropped: number;
}

/** One chunk, in the backlogs of `holders` branches. */
interface Entry {
  chunk: Untyped;
  size: number;
  holders: number;
}

function isByteStream(stream: AnyReadable): boolean {
  try {
    (stream as ReadableStream).getReader({ mode: 'byob' }).releaseLock();
    return true;
  } catch {
    return false;
  }
}

/** Its backlog is kept outside the stream, from whose queue nothing can be dropped. */
class Branch {
  readonly stream: ReadableStream;
  readonly backlog = new Fifo<Entry>();
  backlogSize = 0;
  dropped = 0;
  /** A read is waiting, and so the backlog is empty. */
  isWaiting = false;
  /** Taken from the backlog for the waiting read, and enqueued a microtask later. */
  private inTransit: [chunk: Untyped] | undefined;
  private wake: (() => void) | undefined;
  private controller!: ReadableByteStreamController;

  constructor(
    private readonly hub: Hub,
    readonly index: number,
    Stream: Implementation,
  ) {
    this.stream = new Stream(
      {
        type: (hub.isBytes ? 'bytes' : undefined) as 'bytes',
        start: controller => void (this.controller = controller),
        pull: () => {
          if (this.inTransit) return;
          if (this.backlog.length) this.deliver();
          else this.wait();
          this.endIfDue();
          hub.advanceSoon();
        },
        cancel: reason => hub.remove(this, reason),
      },
      { highWaterMark: 0 },
    );
    Object.defineProperty(this.stream, 'dropped', { get: () => this.dropped, configurable: true });
  }

  isFull(): boolean {
    return !this.isWaiting && this.backlogSize >= this.hub.highWaterMark;
  }

  offer(entry: Entry): void {
    const { hub, backlog } = this;
    if (hub.overflow === 'error' && this.isFull()) {
      const error = new RangeError(
        `Branch ${this.index} of a broadcast fell too far behind; read it faster or raise highWaterMark`,
      );
      this.controller.error(error);
      return void hub.remove(this, error)?.catch(ignore);
    }
    if (hub.overflow === 'drop-oldest') {
      for (; this.isFull(); this.take()) {
        this.dropped++;
        // With a high-water mark of 0, the oldest chunk is this one.
        if (!backlog.length) return;
      }
    }
    entry.holders++;
    backlog.push(entry);
    this.backlogSize += entry.size;
  }

  take(): Entry {
    const entry = this.backlog.shift();
    this.backlogSize -= entry.size;
    entry.holders--;
    return entry;
  }

  deliver(): void {
    this.controller.enqueue(this.takeChunk());
  }

  /** Node's pipes call their sink in the async context of `enqueue()`, so that has to be the reader's. */
  answerRead(): void {
    this.inTransit = [this.takeChunk()];
    this.isWaiting = false;
    this.wake!();
  }

  handOver(): void {
    while (this.backlog.length && !this.inTransit) this.deliver();
  }

  private wait(): void {
    this.isWaiting = true;
    this.wake = inThisContext(() => {
      const [chunk] = this.inTransit!;
      this.inTransit = undefined;
      if (!this.hub.branches.has(this)) return;
      this.controller.enqueue(chunk);
      this.endIfDue();
    });
  }

  private takeChunk(): Untyped {
    const { chunk, holders } = this.take();
    // A byte stream detaches what it is given, so all but the last branch get a copy.
    return this.hub.isBytes && holders ? new Uint8Array(chunk) : chunk;
  }

  /** Ends as the source did, once the backlog has been read. */
  endIfDue(): void {
    const { hub, controller } = this;
    const { ending } = hub;
    if (this.inTransit) return;
    // The stream's own queue can hold the rest of a chunk that a BYOB reader has begun.
    if (!ending || this.backlog.length || controller.desiredSize! < 0 || !hub.forget(this)) return;
    try {
      if (ending.hasFailed) return controller.error(ending.error);
      controller.close();
      controller.byobRequest?.respond(0);
    } catch {
      // The bytes ended in the middle of an element of a BYOB read, which has errored this branch.
    }
  }
}

class Hub {
  readonly branches = new Set<Branch>();
  ending: { hasFailed: boolean; error?: unknown } | undefined;
  private readonly reader: AnyReader;
  private readonly cancelReasons: unknown[] = [];
  /** The source is read and cancelled in the broadcast's async context, never in that of a branch's reader. */
  private readonly context = new OwnContext();
  private isReading = false;
  /** The next read will only say how the source ended, so it need not wait for demand. */
  private isSourceSettled = false;

  constructor(
    private readonly source: AnyReadable,
    readonly isBytes: boolean,
    readonly highWaterMark: number,
    readonly overflow: BroadcastOptions['overflow'],
  ) {
    this.reader = source.getReader();
    const onSettled = (): void => {
      this.isSourceSettled = true;
      this.advance();
    };
    this.reader.closed.then(onSettled, onSettled);
    outputs.set(source, () => (this.laggard() ?? this.find(branch => branch.isWaiting) ?? this.find(Boolean)!).stream);
  }

  addBranch(Stream: Implementation): ReadableStream {
    const branch = new Branch(this, this.branches.size, Stream);
    this.branches.add(branch);
    links.set(branch.stream, {
      source: () => this.source,
      heldChunks: () => branch.backlog.length,
      obstacle: () => {
        const laggard = this.laggard();
        return laggard && `branch ${laggard.index} of its broadcast`;
      },
      handOver: () => {
        branch.handOver();
        this.advanceSoon();
      },
    });
    return branch.stream;
  }

  advanceSoon(): void {
    this.context.post(() => this.advance());
  }

  private advance(): void {
    if (this.isReading || this.ending) return;
    if (!this.isSourceSettled && (this.laggard() || !this.find(branch => branch.isWaiting))) return;
    this.isReading = true;
    this.reader.read().then(
      result => (result.done ? this.end(false) : this.distribute(result.value)),
      error => this.end(true, error),
    );
  }

  forget(branch: Branch): boolean {
    links.delete(branch.stream);
    return this.branches.delete(branch);
  }

  /** The last branch to go cancels the source, with every branch's reason. */
  remove(branch: Branch, reason: unknown): Promise<void> | undefined {
    this.forget(branch);
    while (branch.backlog.length) branch.take();
    this.cancelReasons[branch.index] = reason;
    if (this.branches.size || this.ending) return void this.advanceSoon();
    outputs.delete(this.source);
    return this.context.run(() => {
      const cancelled = this.ending ? undefined : this.reader.cancel(this.cancelReasons);
      this.end(false);
      return cancelled;
    });
  }

  private find(test: (branch: Branch) => boolean): Branch | undefined {
    for (const branch of this.branches) if (test(branch)) return branch;
    return undefined;
  }

  private laggard(): Branch | undefined {
    return this.overflow === 'wait' ? this.find(branch => branch.isFull()) : undefined;
  }

  private distribute(chunk: Untyped): void {
    const entry = { chunk, size: this.isBytes ? chunk.byteLength : 1, holders: 0 };
    for (const branch of this.branches) branch.offer(entry);
    for (const branch of this.branches) if (branch.isWaiting) branch.answerRead();
    this.isReading = false;
    this.advance();
  }

  private end(hasFailed: boolean, error?: unknown): void {
    if (this.ending) return;
    this.ending = { hasFailed, error };
    outputs.delete(this.source);
    this.reader.releaseLock();
    for (const branch of this.branches) branch.endIfDue();
  }
}

/** Splits a stream into branches that, unlike those of `tee()`, never fall more than `highWaterMark` behind. */
export function broadcast<S extends AnyReadable>(
  source: S,
  options?: BroadcastOptions,
): (SameKind<S, ChunkOf<S>> & BroadcastBranch)[] {
  const Stream = checkReadable(source);
  const { branches = 2, highWaterMark, overflow = 'wait' } = toOptions(options);
  checkCount(branches, 'branches');
  if (highWaterMark !== undefined) checkSize(highWaterMark, 'highWaterMark');
  checkChoice(overflow, ['wait', 'drop-oldest', 'error'], 'overflow');
  const streams = new Array(branches).fill(undefined);
  const isBytes = isByteStream(source);
  const hub = new Hub(source, isBytes, highWaterMark ?? (isBytes ? 2 ** 20 : 16), overflow);
  return streams.map(() => hub.addBranch(Stream) as Untyped);
}
