import { noop } from '../webidl/intrinsics';
import { promiseOf, react, rejectOnThrow } from '../webidl/promises';
import { WritableState } from '../writable/stream';
import type { Destination, DestinationState } from './destination';

/** Locks another implementation's stream, and mirrors as much of its state as its writer reveals. */
export function foreignDestination(shell: WritableStream): Destination {
  const writer = shell.getWriter();
  const stream: DestinationState = {
    shell,
    state: WritableState.Writable,
    storedError: undefined,
    closeRequest: undefined,
    producer: undefined,
  };
  let unsettledWrites = 0;
  /** A closing stream is `ready` for good and yet has no room, so each promise is waited for only once. */
  let awaitedReady: Promise<void> | undefined;

  const end = (state: WritableState, error?: unknown): void => {
    if (stream.state !== WritableState.Writable) return;
    stream.state = state;
    stream.storedError = error;
    stream.producer?.onDestinationEnded();
  };
  const fail = (error: unknown): void => end(WritableState.Errored, error);
  const wakeUp = (): void => stream.producer?.wakeUp();
  const onWritten = (): void => {
    unsettledWrites--;
    wakeUp();
  };
  react(promiseOf(writer.closed), () => end(WritableState.Closed), fail);

  return {
    stream,
    hasRoom() {
      const hasRoom = writer.desiredSize! > 0;
      if (!hasRoom && awaitedReady !== writer.ready) react(promiseOf((awaitedReady = writer.ready)), wakeUp, noop);
      return hasRoom;
    },
    isDraining: () => unsettledWrites > 0,
    write(chunk) {
      unsettledWrites++;
      // Node 20 throws, where it should reject, if the stream is closing.
      const written = rejectOnThrow(() => promiseOf(writer.write(chunk)));
      react(written, onWritten, error => {
        onWritten();
        // A write fails with its own error; the stream's is in `ready`, unless the stream was merely closing.
        react(promiseOf(writer.ready), () => fail(error), noop);
      });
    },
    resume: noop,
    close: () => promiseOf(writer.close()),
    abort: reason => promiseOf(writer.abort(reason)),
    releaseLock: () => writer.releaseLock(),
  };
}
