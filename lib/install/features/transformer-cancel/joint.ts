// The public object is a TransformStream of the host's, so that it can be transferred. Its own two sides are never
// shown, and stay idle unless that happens; then they are joined to the sides that the program knows.

import { markHandled, promiseOf, react } from '../../../webidl/promises';
import { bare } from '../bare';
import { checkSides, refusal, wrapTransfers } from '../whole-transfers';

/** Waits in the host's stream until its readable side is first read, which is the only sign of a transfer. */
export const WAKE_UP = {};

/** The transformer of the public object. */
export class Joint {
  private controller!: TransformStreamDefaultController;
  private isJoined = false;
  /** These two are absent if the transfer should have been refused. */
  private writer: WritableStreamDefaultWriter | undefined = undefined;
  private drained: Promise<void> | undefined = undefined;

  constructor(readonly sides: ReadableWritablePair) {}

  start(controller: TransformStreamDefaultController): void {
    this.controller = controller;
  }

  transform(chunk: unknown): Promise<void> | undefined {
    this.join();
    return chunk === WAKE_UP ? undefined : this.writer?.write(chunk);
  }

  flush(): Promise<unknown> {
    this.join();
    return react(promiseOf(this.writer?.close()), () => this.drained);
  }

  /** The host calls transform() only when there is room for its output, so the output need not be held back too. */
  join(): void {
    if (this.isJoined) return;
    this.isJoined = true;
    const { controller } = this;
    const { readable, writable } = this.sides;
    if (readable.locked || writable.locked) return controller.error(refusal());
    this.writer = writable.getWriter();
    const output = new WritableStream(bare({ write: (chunk: unknown) => controller.enqueue(chunk) }));
    this.drained = readable.pipeTo(output);
    const ended = react(
      this.drained,
      () => controller.terminate(),
      error => controller.error(error),
    );
    // The original stays locked, however soon the pipe ends.
    markHandled(react(ended, () => readable.getReader()));
  }
}

/** Refuses the transfer of a stream whose sides are in use. `jointOf` joins one that it finds transferred. */
export function checkTransfers(jointOf: (value: unknown) => Joint | undefined): void {
  wrapTransfers((transfer, list) => {
    for (const joint of list.map(jointOf)) if (joint) checkSides([joint.sides.readable, joint.sides.writable], list);
    const result = transfer();
    list.forEach(jointOf);
    return result;
  });
}
