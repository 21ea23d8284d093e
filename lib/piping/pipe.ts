import type { ReadRequest } from '../protocol';
import { type Consumer, Reader } from '../readable/reader';
import {
  type Readable,
  ReadableState,
  cancelReadable,
  finishPull,
  hasQueuedChunk,
  markDisturbed,
} from '../readable/stream';
import { abortReason } from '../webidl/abort-reason';
import { addAbortAlgorithm } from '../webidl/abort-signal';
import { endedError } from '../webidl/errors';
import { noop } from '../webidl/intrinsics';
import { type Deferred, react, rejected, settled, tick } from '../webidl/promises';
import { type Producer, type Writable, WritableState, acceptsWrites, finishWrite } from '../writable/stream';
import type { Destination, DestinationState } from './destination';
import { Turns } from './turns';

export interface PipeOptions {
  preventAbort: boolean;
  preventCancel: boolean;
  preventClose: boolean;
  signal: AbortSignal | undefined;
}

/** What a pipe does to its streams as it shuts down. */
const enum Action {
  None = 0,
  Close = 1,
  Abort = 2,
  Cancel = 4,
  /** A signal leaves alone a stream that has already ended or failed. */
  OnlyIfOpen = 8,
}

const enum Phase {
  Flowing,
  /** Shutting down: chunks already read are being written. */
  Draining,
  /** The shutdown's actions have begun. */
  Ending,
}

/**
 * https://streams.spec.whatwg.org/#readable-stream-pipe-to
 * The pipe is its own read request. It acts only in its turns or at the end of a write, and never from inside a
 * program's call, so a long chain of pipes uses no stack.
 */
export class Pipe extends Turns implements ReadRequest, Consumer, Producer {
  readonly downstream: DestinationState;
  private readonly reader: Reader;
  private phase = Phase.Flowing;
  private isReading = false;
  private isPumping = false;
  private hasChunk = false;
  private heldChunk: unknown = undefined;
  /** Shutdown waits for this pipe's writes, and not for those of an earlier writer. */
  private hasWritten = false;
  private actions = Action.None;
  private hasFailed = false;
  private failure: unknown = undefined;
  private ignoreSignal: (() => void) | undefined = undefined;

  /** Without an `outcome`, as in pipeThrough(), no promise is ever made. */
  constructor(
    readonly upstream: Readable,
    private readonly destination: Destination,
    private readonly options: PipeOptions,
    private readonly outcome?: Deferred,
  ) {
    super();
    this.reader = new Reader(upstream, false, this);
    this.downstream = destination.stream;
    this.downstream.producer = this;
    this.downstream.observer?.onChange();
    markDisturbed(upstream);

    // Another implementation's stream takes a microtask to say that it has ended.
    if (destination.offer) tick(() => this.checkStreams());
    this.stayAwake();
    if (options.signal) this.ignoreSignal = addAbortAlgorithm(options.signal, () => this.checkSignal());
    if (!destination.offer) this.checkStreams();
    // The Standard acts at once where the destination can take no more writes.
    if (this.phase === Phase.Draining && !acceptsWrites(destination.stream)) this.performActions();
  }

  chunkSteps(chunk: unknown): void {
    this.isReading = false;
    this.hasChunk = true;
    this.heldChunk = chunk;
    // No sink may be called from inside enqueue().
    if (this.isPumping === false) this.wakeUp();
  }

  closeSteps(): void {}

  /** An error of the stream's has begun the shutdown already. This is a failure to allocate the read's buffer. */
  errorSteps(error: unknown): void {
    this.shutDown(this.abortAction() | this.cancelAction(), true, error);
  }

  onSourceEnded(): void {
    this.checkStreams();
  }

  onDestinationEnded(): void {
    this.checkStreams();
    this.wakeUp();
  }

  onWritten(): void {
    this.pump();
    if ((this.downstream as Writable).isBusy === false) this.stayAwake();
  }

  protected act(owesPull: boolean, owesWrite: boolean): void {
    const { destination } = this;
    this.checkSignal();
    if (owesPull === true) finishPull(this.upstream);
    if (owesWrite === true) {
      finishWrite(this.downstream as Writable);
    } else {
      destination.resume();
      this.pump();
    }
    if (this.phase === Phase.Draining && !(this.hasWritten && destination.isDraining())) this.performActions();
  }

  private pump(): void {
    const { destination } = this;
    this.isPumping = true;
    for (;;) {
      if (this.hasChunk === true) this.writeHeldChunk();
      if (this.isReading === true || this.phase !== Phase.Flowing || !destination.hasRoom()) break;
      this.isReading = true;
      if (destination.offer !== undefined) this.offerFirstChunk();
      else this.reader.read(this);
    }
    this.isPumping = false;
  }

  /** Leaves the chunk in the source until the destination has accepted it. */
  private offerFirstChunk(): void {
    const source = this.upstream;
    const carryOn = (): void => {
      this.isReading = false;
      this.wakeUp();
    };
    if (!hasQueuedChunk(source)) {
      return this.reader.read({
        chunkSteps(chunk) {
          source.keepChunk(chunk);
          carryOn();
        },
        closeSteps: noop,
        errorSteps: error => this.errorSteps(error),
      });
    }
    this.hasWritten = true;
    this.destination.offer!(source.peekChunk(), isAccepted => {
      if (isAccepted && hasQueuedChunk(source)) source.takeChunk();
      carryOn();
    });
  }

  private writeHeldChunk(): void {
    const chunk = this.heldChunk;
    this.hasChunk = false;
    this.heldChunk = undefined;
    if (!acceptsWrites(this.downstream)) return;
    this.hasWritten = true;
    this.destination.write(chunk);
  }

  private abortAction(): Action {
    return this.options.preventAbort ? Action.None : Action.Abort;
  }

  private cancelAction(): Action {
    return this.options.preventCancel ? Action.None : Action.Cancel;
  }

  /** The Standard hears of an abort before any listener does, and a listener may keep the event from ours. */
  private checkSignal(): void {
    const { signal } = this.options;
    if (!signal?.aborted) return;
    this.shutDown(this.abortAction() | this.cancelAction() | Action.OnlyIfOpen, true, abortReason(signal));
  }

  /** The Standard's four conditions, in its order. */
  private checkStreams(): void {
    this.checkSignal();
    if (this.phase !== Phase.Flowing) return;
    const { upstream: source, downstream: stream } = this;
    if (source.state === ReadableState.Errored) {
      this.shutDown(this.abortAction(), true, source.storedError);
    } else if (stream.state === WritableState.Errored) {
      this.shutDown(this.cancelAction(), true, stream.storedError);
    } else if (source.state === ReadableState.Closed) {
      this.shutDown(this.options.preventClose ? Action.None : Action.Close, false);
    } else if (stream.closeRequest || stream.state === WritableState.Closed) {
      this.shutDown(this.cancelAction(), true, endedError('pipe to'));
    }
  }

  /** https://streams.spec.whatwg.org/#rs-pipeTo-shutdown-with-action */
  private shutDown(actions: Action, hasFailed: boolean, failure?: unknown): void {
    if (this.phase !== Phase.Flowing) return;
    this.phase = Phase.Draining;
    this.actions = actions;
    this.hasFailed = hasFailed;
    this.failure = failure;
    // The Standard waits for writes only where the destination can still take more.
    if (!acceptsWrites(this.downstream)) this.hasWritten = false;
    this.wakeUp();
  }

  private performActions(): void {
    const { upstream: source, destination, actions, failure } = this;
    this.phase = Phase.Ending;
    // Withdraw the outstanding read, so that a chunk arriving from now on stays in the source.
    source.releaseSteps();
    this.reader.takeRequests();

    let unsettled = 1;
    const onDone = (): void => {
      if (!--unsettled) this.finalize(this.hasFailed, failure);
    };
    const waitFor = (action: Promise<unknown>): void => {
      unsettled++;
      react(action, onDone, error => this.finalize(true, error));
    };
    const always = !(actions & Action.OnlyIfOpen);
    // After a signal the Standard waits even for no action at all.
    if (!always) waitFor(settled);
    if (actions & Action.Close) waitFor(closeWithErrorPropagation(destination));
    if (actions & Action.Abort && (always || destination.stream.state === WritableState.Writable)) {
      waitFor(destination.abort(failure));
    }
    if (actions & Action.Cancel && (always || source.state === ReadableState.Readable)) {
      waitFor(cancelReadable(source, failure));
    }
    onDone();
  }

  /** https://streams.spec.whatwg.org/#rs-pipeTo-finalize */
  private finalize(hasFailed: boolean, failure: unknown): void {
    const { destination, reader } = this;
    // Both actions can fail.
    if (!reader.stream) return;
    destination.stream.producer = undefined;
    destination.stream.observer?.onChange();
    destination.releaseLock();
    reader.releaseLock();
    this.ignoreSignal?.();
    if (hasFailed) this.outcome?.reject(failure);
    else this.outcome?.resolve();
  }
}

/** https://streams.spec.whatwg.org/#writable-stream-default-writer-close-with-error-propagation */
function closeWithErrorPropagation(destination: Destination): Promise<unknown> {
  const { stream } = destination;
  if (stream.closeRequest || stream.state === WritableState.Closed) return settled;
  return stream.state === WritableState.Errored ? rejected(stream.storedError) : destination.close();
}
