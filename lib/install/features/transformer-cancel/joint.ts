// The public object is a TransformStream of the host's, so that it can be transferred. Its own two sides are never
// shown, and stay idle unless that happens; then they are joined to the sides that the program knows.

import { globalObject } from '../../../webidl/intrinsics';
import { markHandled, promiseOf, react } from '../../../webidl/promises';
import { prototypeOf, wrapMember } from '../../patch';
import { bare } from '../bare';

/** Waits in the host's stream until its readable side is first read, which is the only sign of a transfer. */
export const WAKE_UP = {};

function refusal(): DOMException {
  return new DOMException('A TransformStream needs both sides unlocked, and not listed beside it', 'DataCloneError');
}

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
    this.drained = promiseOf(readable.pipeTo(output));
    const ended = react(
      this.drained,
      () => controller.terminate(),
      error => controller.error(error),
    );
    // The original stays locked, however soon the pipe ends.
    markHandled(react(ended, () => readable.getReader()));
  }
}

/**
 * Has a transfer refused while a side is locked or listed too, which the host cannot know. A window's postMessage() is
 * left alone: a message's `source` is the window of the function that called it, which would be ours.
 */
export function checkTransfers(jointOf: (value: unknown) => Joint | undefined): void {
  const check = (transfer: () => unknown, _: unknown, [, options]: [unknown, { transfer?: unknown }?]): unknown => {
    const list = Array.isArray(options) ? options : options?.transfer;
    if (!Array.isArray(list)) return transfer();
    const isInUse = (side: { locked: boolean }): boolean => side.locked || list.includes(side);
    for (const value of list) {
      const sides = jointOf(value)?.sides;
      if (sides && (isInUse(sides.readable) || isInUse(sides.writable))) throw refusal();
    }
    const result = transfer();
    // Looking a joint up is what joins it.
    list.forEach(jointOf);
    return result;
  };
  wrapMember(globalObject, 'structuredClone', check);
  for (const name of ['MessagePort', 'Worker']) wrapMember(prototypeOf(name), 'postMessage', check);
}
