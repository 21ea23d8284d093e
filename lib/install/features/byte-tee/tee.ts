// https://streams.spec.whatwg.org/#abstract-opdef-readablebytestreamtee, on the host's classes.

import { defer, react } from '../../../webidl/promises';
import { bare } from '../bare';

type Bytes = Uint8Array<ArrayBuffer>;
type Reader = ReadableStreamDefaultReader<Bytes> | ReadableStreamBYOBReader;

/** Never holds its stream, which WebKit would then not collect. */
interface Branch {
  controller: ReadableByteStreamController;
  isCancelled: boolean;
  reason: unknown;
  wantsMore: boolean;
}

/** Closes a byte stream, and hands their buffers back to its reads. `emptyView` holds one that was lent on. */
export function closeBytes(controller: ReadableByteStreamController, emptyView?: Bytes): void {
  try {
    controller.close();
    if (emptyView) controller.byobRequest?.respondWithNewView(emptyView);
    else controller.byobRequest?.respond(0);
  } catch {
    // It was cancelled, or was partway through an element and is now errored.
  }
}

/**
 * WebKit never collects a stream whose reader can be reached from a reaction to its own `closed`. This is a method,
 * since a minifier would inline a function, and so bring the reader into the reaction's scope.
 */
const weakly = {
  onRejection(closed: Promise<unknown>, callback: WeakRef<(error: unknown) => void>): void {
    react(closed, undefined, error => callback.deref()?.(error));
  },
};

export function teeBytes(Host: typeof ReadableStream, stream: ReadableStream<Bytes>): ReadableStream[] {
  const branches: Branch[] = [];
  const cancelled = defer<unknown>();
  let reader: Reader;
  let isBYOB = false;
  let isReading = false;
  /** Lives as long as either branch does, and is for the present reader alone. */
  let forwardError: (error: unknown) => void;

  function lock(): void {
    const locked = (reader = stream.getReader({ mode: isBYOB ? 'byob' : undefined }) as Reader);
    forwardError = error => {
      if (locked !== reader) return;
      for (const { controller } of branches) controller.error(error);
      finish();
    };
    weakly.onRejection(locked.closed, new WeakRef(forwardError));
  }

  /** The stream has ended by itself, so a branch that was cancelled need not wait for the other. */
  function finish(): void {
    if (!branches.every(branch => branch.isCancelled)) cancelled.resolve(undefined);
  }

  function pull(branch: Branch): void {
    branch.wantsMore = isReading;
    if (isReading) return;
    isReading = true;
    const view = branch.controller.byobRequest?.view as Bytes | undefined;
    if (isBYOB !== !!view) {
      isBYOB = !isBYOB;
      reader.releaseLock();
      lock();
    }
    // The branch whose buffer is being read into is served first.
    const [leader, follower] = view && branch === branches[1] ? [branch, branches[0]] : branches;
    const onResult = ({ done, value }: ReadableStreamReadResult<Bytes>): void =>
      done ? close(leader, follower, value) : deliver(leader, follower, value);
    react(reader.read(view!), onResult, () => void (isReading = false));
  }

  function deliver(leader: Branch, follower: Branch, chunk: Bytes): void {
    leader.wantsMore = follower.wantsMore = false;
    const copy = follower.isCancelled ? undefined : chunk.slice();
    try {
      if (!leader.isCancelled) {
        if (isBYOB) leader.controller.byobRequest!.respondWithNewView(chunk);
        else leader.controller.enqueue(chunk);
      }
      if (!follower.isCancelled) follower.controller.enqueue(copy!);
    } catch {
      // The stream's error has reached the branches first.
    }
    isReading = false;
    const next = branches.find(branch => branch.wantsMore);
    if (next) pull(next);
  }

  function close(leader: Branch, follower: Branch, emptyView: Bytes | undefined): void {
    isReading = false;
    closeBytes(leader.controller, emptyView);
    closeBytes(follower.controller);
    finish();
  }

  function cancel(branch: Branch, reason: unknown): Promise<void> {
    branch.isCancelled = true;
    branch.reason = reason;
    if (branches.every(each => each.isCancelled)) cancelled.resolve(reader.cancel(branches.map(each => each.reason)));
    return cancelled.promise as Promise<void>;
  }

  function makeBranch(): ReadableStream {
    const branch = { isCancelled: false, wantsMore: false } as Branch;
    branches.push(branch);
    return new Host(
      bare<UnderlyingByteSource>({
        type: 'bytes',
        start: controller => void (branch.controller = controller),
        pull: () => pull(branch),
        cancel: reason => cancel(branch, reason),
      }),
    );
  }

  lock();
  return [makeBranch(), makeBranch()];
}
