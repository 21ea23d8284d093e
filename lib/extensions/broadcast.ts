import { isByteStream } from '../foreign/bytes';
import { type Failure, ForeignReader, type ReadListener } from '../foreign/reader';
import { type WeakHandle, holdWeakly } from '../foreign/weak';
import type { ReadableByteStreamController, ReadableStream } from '../ponyfill';
import { Fifo } from '../queue/fifo';
import type { Untyped } from '../types';
import { park } from '../webidl/promises';
import { checkChoice, checkCount, checkSize, toOptions } from './arguments';
import { JobQueue } from './context';
import { type Link, links, readers } from './links';
import { type Implementation, checkReadable, guardIfPonyfill, ignore } from './streams';
import type { AnyReadable, ChunkOf, SameKind } from './types';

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

/** Its backlog is kept outside the stream, from whose queue nothing can be dropped. */
class Branch implements Link {
  stream!: WeakHandle<object>;
  readonly backlog = new Fifo<Entry>();
  /** A read is waiting, and so the backlog is empty. */
  isWaiting = false;
  private backlogSize = 0;
  private dropped = 0;
  /** Taken from the backlog for the waiting read, and enqueued a microtask later. */
  private inTransit: [chunk: Untyped] | undefined;
  private wake: (() => void) | undefined;
  private controller!: ReadableByteStreamController;

  constructor(
    private readonly hub: Hub,
    readonly index: number,
  ) {}

  makeStream(Stream: Implementation): ReadableStream {
    const stream = new Stream(
      {
        type: (this.hub.isBytes ? 'bytes' : undefined) as 'bytes',
        start: controller => void (this.controller = controller),
        pull: () => this.pull(),
        cancel: reason => this.hub.remove(this, reason),
      },
      { highWaterMark: 0 },
    );
    this.stream = holdWeakly(stream);
    links.set(stream, this);
    return Object.defineProperty(stream, 'dropped', { get: () => this.dropped, configurable: true });
  }

  source(): object | undefined {
    return this.hub.source.deref();
  }

  heldChunks(): number {
    return this.backlog.length;
  }

  obstacle(): string | undefined {
    const laggard = this.hub.laggard();
    return laggard && `branch ${laggard.index} of its broadcast`;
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

  private pull(): void {
    if (this.inTransit) return;
    if (this.backlog.length) this.deliver();
    else this.wait();
    this.endIfDue();
    this.hub.recount(this);
  }

  private deliver(): void {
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
    this.hub.recount(this);
  }

  private wait(): void {
    this.isWaiting = true;
    this.wake = park(() => {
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
      if (ending.failure) return controller.error(ending.failure.error);
      controller.close();
      controller.byobRequest?.respond(0);
    } catch {
      // The bytes ended in the middle of an element of a BYOB read, which has errored this branch.
    }
  }
}

class Hub implements ReadListener<Untyped> {
  readonly mayBeAbandoned = true;
  readonly branches = new Set<Branch>();
  readonly source: WeakHandle<object>;
  ending: { failure: Failure | undefined } | undefined;
  /** Searching all the branches for these, whenever one of them is read, would take quadratic time. */
  private readonly waiting = new Set<Branch>();
  private readonly laggards = new Set<Branch>();
  private readonly reader: ForeignReader;
  private readonly cancelReasons: unknown[] = [];
  /** The source is read and cancelled in the broadcast's async context, never in that of a branch's reader. */
  private readonly jobs = new JobQueue();

  constructor(
    source: AnyReadable,
    readonly isBytes: boolean,
    readonly highWaterMark: number,
    readonly overflow: BroadcastOptions['overflow'],
  ) {
    this.reader = new ForeignReader(source.getReader(), this);
    this.source = holdWeakly(source);
    readers.set(source, this);
  }

  addBranch(Stream: Implementation): ReadableStream {
    const branch = new Branch(this, this.branches.size);
    this.branches.add(branch);
    this.file(branch);
    return guardIfPonyfill(branch.makeStream(Stream));
  }

  /** The branch that sets the source's pace. */
  output(): object | undefined {
    return (this.laggard() ?? firstOf(this.waiting) ?? firstOf(this.branches))?.stream.deref();
  }

  laggard(): Branch | undefined {
    return firstOf(this.laggards);
  }

  /** A branch has been read or has gone, in any async context. */
  recount(branch: Branch): void {
    this.file(branch);
    if (this.wantsChunk()) this.jobs.post(this.readIfWanted);
  }

  forget(branch: Branch): boolean {
    links.delete(branch.stream.deref()!);
    return this.branches.delete(branch);
  }

  /** The last branch to go cancels the source, with every branch's reason. */
  remove(branch: Branch, reason: unknown): Promise<void> | undefined {
    this.forget(branch);
    while (branch.backlog.length) branch.take();
    this.cancelReasons[branch.index] = reason;
    this.recount(branch);
    if (this.branches.size || this.ending) return undefined;
    return this.jobs.run(() => {
      if (this.ending) return undefined;
      const cancelled = this.reader.cancel(this.cancelReasons);
      this.onEnd(undefined);
      return cancelled;
    });
  }

  onChunk(chunk: Untyped): void {
    const entry = { chunk, size: this.isBytes ? chunk.byteLength : 1, holders: 0 };
    for (const branch of this.branches) branch.offer(entry);
    for (const branch of this.branches) {
      if (branch.isWaiting) branch.answerRead();
      this.file(branch);
    }
  }

  onEnd(failure: Failure | undefined): void {
    this.ending = { failure };
    readers.delete(this.source.deref()!);
    this.reader.release();
    for (const branch of this.branches) branch.endIfDue();
  }

  private file(branch: Branch): void {
    const isOpen = this.branches.has(branch);
    setMember(this.waiting, branch, isOpen && branch.isWaiting);
    setMember(this.laggards, branch, isOpen && this.overflow === 'wait' && branch.isFull());
  }

  private wantsChunk(): boolean {
    return this.waiting.size > 0 && this.laggards.size === 0 && !this.reader.isReading;
  }

  private readonly readIfWanted = (): void => {
    if (this.wantsChunk()) this.reader.read();
  };
}

function firstOf<T>(set: Set<T>): T | undefined {
  return set.values().next().value;
}

function setMember<T>(set: Set<T>, item: T, isMember: boolean): void {
  if (isMember) set.add(item);
  else set.delete(item);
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
