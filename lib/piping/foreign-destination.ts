import { holdWeakly } from '../foreign/weak';
import { noop } from '../webidl/intrinsics';
import { promiseOf, react, rejectOnThrow, tick } from '../webidl/promises';
import { WritableState } from '../writable/stream';
import type { Destination, DestinationState } from './destination';

/** Locks another implementation's stream, and mirrors as much of its state as its writer reveals. */
export function foreignDestination(shell: WritableStream): Destination {
  const writer = shell.getWriter();
  // Only for inspect().
  const held = holdWeakly(shell);
  let knownState = WritableState.Writable;
  const stream: DestinationState = {
    get shell() {
      return held.deref();
    },
    get state() {
      return knownState === WritableState.Writable && writer.desiredSize === null ? WritableState.Erroring : knownState;
    },
    storedError: undefined,
    closeRequest: undefined,
    producer: undefined,
    observer: undefined,
  };
  let unsettledWrites = 0;
  /** A closing stream is `ready` for good and yet has no room, so each promise is waited for only once. */
  let awaitedReady: Promise<void> | undefined;

  const end = (state: WritableState, error?: unknown): void => {
    if (knownState !== WritableState.Writable) return;
    knownState = state;
    stream.storedError = error;
    stream.producer?.onDestinationEnded();
  };
  const markClosed = (): void => end(WritableState.Closed);
  const wakeUp = (): void => stream.producer?.wakeUp();
  const onWritten = (): void => {
    unsettledWrites--;
    wakeUp();
  };
  const onRejected = (): void => {
    // A stream that has not failed refuses a write only if it is closing. Any other error is left to `closed`.
    if (stream.state === WritableState.Writable) markClosed();
    onWritten();
  };
  const write = (chunk: unknown): void => {
    unsettledWrites++;
    // Node 20 throws, where it should reject, if the stream is closing. Adopting another realm's promise would be slow.
    rejectOnThrow(() => writer.write(chunk)).then(onWritten, onRejected);
  };
  writer.closed.then(markClosed, error => end(WritableState.Errored, error));

  const destination: Destination = {
    stream,
    // Nothing shows that a stream is closing but a write that is rejected from the start.
    offer(chunk, onAnswer) {
      destination.offer = undefined;
      write(chunk);
      tick(() => onAnswer(knownState !== WritableState.Closed));
    },
    hasRoom() {
      const hasRoom = writer.desiredSize! > 0;
      if (!hasRoom && awaitedReady !== writer.ready) react(promiseOf((awaitedReady = writer.ready)), wakeUp, noop);
      return hasRoom;
    },
    isDraining: () => unsettledWrites > 0,
    write,
    resume: noop,
    // An errored stream would refuse the close with an error of its own, and hide the reason.
    close: () => promiseOf(writer.desiredSize === null ? writer.closed : writer.close()),
    abort: reason => promiseOf(writer.abort(reason)),
    releaseLock() {
      // A released writer's desiredSize throws.
      knownState = WritableState.Closed;
      writer.releaseLock();
    },
  };
  return destination;
}
