import { Sides } from '../../classes/transform-stream';
import { type Readable, ReadableState } from '../../readable/stream';
import type { Observer, Shell } from '../../webidl/interface';
import { markHandled, tick } from '../../webidl/promises';
import { slot } from '../../webidl/slot';
import { type Writable, isLocked } from '../../writable/stream';
import { ownClasses } from '../classes';
import { attachFace, keepAlive, weakField } from '../hosts/webkit';
import { wrapMember } from '../patch';
import { faceOf } from './faces';
import { host, hostStrategy } from './host';

/** Waits in the host's stream until its readable side is first read, which is the only sign of a transfer. */
const WAKE_UP = {};

/** Deno 1 would copy a high-water mark with an assignment, which a setter on Object.prototype could see. */
const DEFAULTS = { highWaterMark: undefined, size: undefined };

const weakenWritable = weakField('hostWritable');

/**
 * Behind a TransformStream of the host's that stands for one of ours. The host's own two sides are never shown, and
 * stay idle unless the whole stream is transferred; then this transformer joins them to ours.
 */
export class TransformHalf extends Sides implements Observer {
  private readableRecord!: Readable;
  private writableRecord!: Writable;
  /** In WebKit it goes when the face does, after which nothing can be transferred. */
  hostWritable: WritableStream | undefined;
  private hostController!: TransformStreamDefaultController;
  /** Held while either of our sides is locked, so that the host refuses a transfer. */
  private hostWriter: WritableStreamDefaultWriter | undefined = undefined;
  /** Whether `WAKE_UP` has been written, or would be of no use. */
  private isListening: boolean;
  private joint: { writer: WritableStreamDefaultWriter; drained: Promise<void> } | undefined = undefined;
  private isJoined = false;

  constructor(args: unknown[]) {
    const sides = (new ownClasses.TransformStream(...args) as Shell)[slot] as Sides;
    super(sides.readable, sides.writable);
    this.follow(sides);
    // After a transfer the host's queues give the backpressure. One that has room lets `WAKE_UP` through at once.
    const { strategyHWM, sizeOf } = this.readableRecord;
    const { strategyHWM: writableHWM } = this.writableRecord;
    const forWritable = writableHWM === 1 ? DEFAULTS : hostStrategy(writableHWM);
    const forReadable = strategyHWM === 0 && !sizeOf ? DEFAULTS : hostStrategy(strategyHWM, sizeOf);
    // So does any of workerd's, which transfers none.
    this.isListening = strategyHWM > 0 || host.isWorkerd;
    const face = new host.Transform!(this, forWritable, forReadable) as TransformStream;
    this.hostWritable = keepAlive(face, 'hidden side', host.transforms.writable(face));
    weakenWritable(this);
    attachFace(face, this);
    // Most are piped through at once, and never need to listen.
    tick(() => {
      this.noticeTransfer();
      this.onChange();
    });
  }

  /** For whoever has just made the half. */
  get face(): TransformStream {
    return this.shell as TransformStream;
  }

  follow({ readable, writable }: Sides): void {
    this.readable = readable;
    this.writable = writable;
    this.readableRecord = (readable as unknown as Shell)[slot] as Readable;
    this.writableRecord = (writable as unknown as Shell)[slot] as Writable;
    this.readableRecord.observer = this.writableRecord.observer = this;
  }

  start(controller: TransformStreamDefaultController): void {
    this.hostController = controller;
  }

  transform(chunk: unknown): Promise<void> | undefined {
    const { writer } = this.join();
    return chunk === WAKE_UP ? undefined : writer.write(chunk);
  }

  flush(): Promise<void> {
    const { writer, drained } = this.join();
    return writer.close().then(() => drained);
  }

  cancel(reason: unknown): Promise<void> {
    return this.join().writer.abort(reason);
  }

  /** A transfer leaves the sides locked, by `join`, and not taken. */
  isTaken(): boolean {
    this.noticeTransfer();
    return false;
  }

  noticeTransfer(): void {
    if (!this.isJoined && this.wasTransferred()) this.join();
  }

  onChange(): void {
    if (this.isJoined || this.wasTransferred()) return;
    const { reader, observer, state, storedError } = this.readableRecord;
    if (state === ReadableState.Errored) this.hostController.error(storedError);
    if (!this.hostWritable) return;
    // A side that the host has taken keeps its half's reader for good.
    if ((reader && !observer!.isTaken()) || isLocked(this.writableRecord)) this.lockFace();
    // Unlocking is costly, and every finished pipeline would pay for it.
    else if (state !== ReadableState.Closed || !this.hostWriter) this.allowTransfer();
  }

  allowTransfer(): void {
    if (this.wasTransferred() || (this.isListening && !this.hostWriter)) return;
    const hostWriter = this.lockFace();
    if (!this.isListening) markHandled(host.writers.write(hostWriter, WAKE_UP));
    this.isListening = true;
    host.writers.releaseLock(hostWriter);
    this.hostWriter = undefined;
  }

  private lockFace(): WritableStreamDefaultWriter {
    return (this.hostWriter ??= host.writables.getWriter(this.hostWritable!));
  }

  private wasTransferred(): boolean {
    const { hostWriter, hostWritable } = this;
    return !hostWriter && !!hostWritable && host.writables.locked(hostWritable);
  }

  /** The host calls transform() only when there is room for its output, so the output need not be held back too. */
  private join(): NonNullable<TransformHalf['joint']> {
    if (this.joint) return this.joint;
    this.isJoined = true;
    const { hostController } = this;
    const writer = faceOf(this.writable).getWriter() as WritableStreamDefaultWriter;
    const output = new host.Writable!({ write: (chunk: unknown) => hostController.enqueue(chunk) });
    const drained = faceOf(this.readable).pipeTo(output as never);
    const ended = drained.then(
      () => hostController.terminate(),
      error => hostController.error(error),
    );
    // The original stays locked, however soon the pipe ends.
    markHandled(ended.then(() => faceOf(this.readable).getReader()));
    return (this.joint = { writer, drained });
  }
}

/** Our TransformStream's sides get their faces only when a program asks for them. */
export function showFaces(prototype: object): void {
  for (const side of ['readable', 'writable'])
    wrapMember(prototype, side, (getSide, stream: object) => keepAlive(stream, side, faceOf(getSide())));
}
