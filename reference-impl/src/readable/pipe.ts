/** https://streams.spec.whatwg.org/#readable-stream-pipe-to */
import { assert } from '../assert';
import { probe } from '../probe';
import {
  Capability,
  PerformPromiseThen,
  getAPromiseForWaitingForAll,
  markAsHandled,
  promiseResolvedWith,
} from '../webidl/promises';
import { WritableStream } from '../writable/classes';
import {
  AcquireWritableStreamDefaultWriter,
  IsWritableStreamLocked,
  WritableStreamAbort,
  WritableStreamCloseQueuedOrInFlight,
} from '../writable/stream';
import {
  WritableStreamDefaultWriterCloseWithErrorPropagation,
  WritableStreamDefaultWriterGetDesiredSize,
  WritableStreamDefaultWriterRelease,
  WritableStreamDefaultWriterWrite,
} from '../writable/writer';
import { ReadableStream } from './classes';
import { ReadableStreamDefaultReaderRead, ReadableStreamDefaultReaderRelease } from './readers';
import { AcquireReadableStreamDefaultReader, IsReadableStreamLocked, ReadableStreamCancel } from './stream';

type Action = () => Promise<unknown>;

/** An error may be undefined, so "no error was given" needs a value of its own. */
const NO_ERROR = Symbol('no error');

/** Reacts with no added delay, so that a tester can also make a pipe fast compared with everything else. */
function when(promise: Promise<unknown>, fulfilled: () => void, rejected: (reason: unknown) => void = () => {}): void {
  PerformPromiseThen(promise, fulfilled, rejected, 0);
}

/** Runs steps whose timing the Standard leaves open: at once, unless a tester asks for another valid timing. */
function eventually(steps: () => void, delay = probe.pipeDelay?.() ?? 0): void {
  if (delay === 0) steps();
  else when(promiseResolvedWith(undefined), () => eventually(steps, delay - 1));
}

function soon(steps: () => void): void {
  eventually(steps, 1 + (probe.pipeDelay?.() ?? 0));
}

export function ReadableStreamPipeTo(
  source: ReadableStream,
  dest: WritableStream,
  preventClose: boolean,
  preventAbort: boolean,
  preventCancel: boolean,
  signal?: AbortSignal,
): Promise<unknown> {
  assert(!IsReadableStreamLocked(source));
  assert(!IsWritableStreamLocked(dest));
  const reader = AcquireReadableStreamDefaultReader(source);
  const writer = AcquireWritableStreamDefaultWriter(dest);
  source.disturbed = true;
  let shuttingDown = false;
  const promise = new Capability();
  const unwrittenChunks: unknown[] = [];
  const unawaitedWrites: Promise<unknown>[] = [];
  let hasRead = false;
  let isInsideStateChange = false;

  function abortAlgorithm(): void {
    // A script has only the event to go by, and anyone can dispatch one.
    if (!signal?.aborted) return;
    const error: unknown = signal.reason;
    const actions: Action[] = [];
    if (!preventAbort) {
      actions.push(() =>
        dest.state === 'writable' ? WritableStreamAbort(dest, error) : promiseResolvedWith(undefined),
      );
    }
    if (!preventCancel) {
      actions.push(() =>
        source.state === 'readable' ? ReadableStreamCancel(source, error) : promiseResolvedWith(undefined),
      );
    }
    shutdown(() => getAPromiseForWaitingForAll(actions.map(action => action())), error);
  }

  function propagateStates(): void {
    // An abort algorithm runs before any of the signal's listeners, whatever they do to the streams.
    abortAlgorithm();
    if (shuttingDown) return;
    if (source.state === 'errored') {
      shutdown(preventAbort ? undefined : () => WritableStreamAbort(dest, source.storedError), source.storedError);
    } else if (dest.state === 'errored') {
      shutdown(preventCancel ? undefined : () => ReadableStreamCancel(source, dest.storedError), dest.storedError);
    } else if (source.state === 'closed') {
      shutdown(preventClose ? undefined : () => WritableStreamDefaultWriterCloseWithErrorPropagation(writer), NO_ERROR);
    } else if (WritableStreamCloseQueuedOrInFlight(dest) || dest.state === 'closed') {
      assert(!hasRead);
      const destClosed = new TypeError('The destination is closed');
      shutdown(preventCancel ? undefined : () => ReadableStreamCancel(source, destClosed), destClosed);
    }
  }

  function noticeStateChange(): void {
    if (!probe.pipeSeesAtOnce) return;
    isInsideStateChange = true;
    propagateStates();
    isInsideStateChange = false;
  }

  function readWhenWanted(): void {
    propagateStates();
    if (shuttingDown) return;
    const desiredSize = WritableStreamDefaultWriterGetDesiredSize(writer);
    if (desiredSize === null) return;
    if (desiredSize <= 0) return when(writer.readyPromise.promise, () => eventually(readWhenWanted));
    hasRead = true;
    ReadableStreamDefaultReaderRead(reader, {
      chunkSteps(chunk) {
        unwrittenChunks.push(chunk);
        // The source's enqueue() must not call the sink.
        soon(writeThenRead);
      },
      closeSteps() {},
      errorSteps() {},
    });
  }

  function writeThenRead(): void {
    propagateStates();
    if (shuttingDown) return;
    writeChunks();
    eventually(readWhenWanted);
  }

  function writeChunks(): void {
    while (unwrittenChunks.length > 0) {
      const write = WritableStreamDefaultWriterWrite(writer, unwrittenChunks.shift());
      markAsHandled(write);
      unawaitedWrites.push(write);
    }
  }

  function afterEveryChunkIsWritten(steps: () => void): void {
    writeChunks();
    const write = unawaitedWrites.pop();
    if (write === undefined) return steps();
    // Writes settle in order, so the last one stands for all.
    unawaitedWrites.length = 0;
    const checkAgain = () => eventually(() => afterEveryChunkIsWritten(steps));
    when(write, checkAgain, checkAgain);
  }

  /** "Shutdown with an action" and, given none, "shutdown". */
  function shutdown(action: Action | undefined, originalError: unknown): void {
    if (shuttingDown) return;
    shuttingDown = true;
    const finish = () => {
      if (action === undefined) return finalize(originalError);
      if (!probe.pipeKeepsRead) withdrawRead();
      when(
        action(),
        () => eventually(() => finalize(originalError)),
        newError => eventually(() => finalize(newError)),
      );
    };
    if (dest.state === 'writable' && !WritableStreamCloseQueuedOrInFlight(dest)) {
      soon(() => afterEveryChunkIsWritten(finish));
    } else if (isInsideStateChange) {
      soon(finish);
    } else {
      eventually(finish);
    }
  }

  /** How a pipe reads is its own affair. This way, a chunk that comes during the action stays in the source. */
  function withdrawRead(): void {
    source.controller.ReleaseSteps();
    reader.readRequests = [];
  }

  function finalize(error: unknown): void {
    WritableStreamDefaultWriterRelease(writer);
    ReadableStreamDefaultReaderRelease(reader);
    signal?.removeEventListener('abort', abortAlgorithm);
    if (error !== NO_ERROR) promise.reject(error);
    else promise.resolve(undefined);
  }

  if (signal?.aborted) {
    abortAlgorithm();
    return promise.promise;
  }
  signal?.addEventListener('abort', abortAlgorithm);

  const onStateChange = () => eventually(propagateStates);
  when(reader.closedPromise.promise, onStateChange, onStateChange);
  reader.onStreamEnded = noticeStateChange;
  writer.onStreamErrored = () => {
    noticeStateChange();
    soon(propagateStates);
  };
  propagateStates();
  soon(readWhenWanted);
  return promise.promise;
}
