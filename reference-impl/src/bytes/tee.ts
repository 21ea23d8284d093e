/** https://streams.spec.whatwg.org/#abstract-opdef-readablebytestreamtee */
import { assert, gap } from '../assert';
import { CloneAsUint8Array, viewSlots } from '../buffers';
import {
  ReadableStream,
  ReadableStreamBYOBReader,
  ReadableStreamDefaultReader,
  type ReadableStreamReader,
} from '../readable/classes';
import {
  ReadableStreamBYOBReaderRead,
  ReadableStreamBYOBReaderRelease,
  ReadableStreamDefaultReaderRead,
  ReadableStreamDefaultReaderRelease,
} from '../readable/readers';
import {
  AcquireReadableStreamBYOBReader,
  AcquireReadableStreamDefaultReader,
  CreateReadableByteStream,
  ReadableStreamCancel,
  byteControllerOf,
} from '../readable/stream';
import { TeeBranch, teeCancelAlgorithm } from '../readable/tee';
import { Capability, promiseResolvedWith, queueAMicrotask, upon } from '../webidl/promises';
import { ReadableByteStreamController } from './classes';
import { ReadableByteStreamControllerClose, ReadableByteStreamControllerError } from './controller';
import {
  ReadableByteStreamControllerGetBYOBRequest,
  ReadableByteStreamControllerRespond,
  ReadableByteStreamControllerRespondWithNewView,
} from './pull-into';
import { ReadableByteStreamControllerEnqueue } from './queue';

/** The Standard assumes that this cannot throw. It does when the branch holds part of an element, and errors it. */
function closeBranch(branch: TeeBranch): void {
  try {
    ReadableByteStreamControllerClose(byteControllerOf(branch.stream));
  } catch {
    assert(branch.stream.state === 'errored');
    gap('tee-partial-element');
  }
}

function respondWithZeroIfPending(branch: TeeBranch): void {
  const controller = byteControllerOf(branch.stream);
  if (controller.pendingPullIntos.length > 0) ReadableByteStreamControllerRespond(controller, 0);
}

/** The Standard assumes that the pull-into is still there. It is gone if the branch has errored meanwhile. */
function respondWithNewView(branch: TeeBranch, chunk: ArrayBufferView): void {
  const controller = byteControllerOf(branch.stream);
  if (controller.pendingPullIntos.length === 0) gap('tee-errored-branch');
  else ReadableByteStreamControllerRespondWithNewView(controller, chunk);
}

export function ReadableByteStreamTee(stream: ReadableStream): ReadableStream[] {
  assert(stream.controller instanceof ReadableByteStreamController);
  let reader: ReadableStreamReader = AcquireReadableStreamDefaultReader(stream);
  let reading = false;
  const branches = [new TeeBranch(), new TeeBranch()];
  const [branch1, branch2] = branches;
  const readAgainFor = new Set<TeeBranch>();
  const cancelPromise = new Capability();

  function resolveUnlessBothCanceled(): void {
    if (!branch1.canceled || !branch2.canceled) cancelPromise.resolve(undefined);
  }

  function forwardReaderError(thisReader: ReadableStreamReader): void {
    upon(thisReader.closedPromise.promise, undefined, r => {
      if (thisReader !== reader) return;
      for (const branch of branches) ReadableByteStreamControllerError(byteControllerOf(branch.stream), r);
      resolveUnlessBothCanceled();
    });
  }

  function cloneOrFail(chunk: ArrayBufferView, branchesInOrder: TeeBranch[]): Uint8Array | undefined {
    try {
      return CloneAsUint8Array(chunk);
    } catch (error) {
      for (const branch of branchesInOrder) ReadableByteStreamControllerError(byteControllerOf(branch.stream), error);
      cancelPromise.resolve(ReadableStreamCancel(stream, error));
      return undefined;
    }
  }

  function finishReading(): void {
    reading = false;
    if (readAgainFor.has(branch1)) pullAlgorithm(branch1);
    else if (readAgainFor.has(branch2)) pullAlgorithm(branch2);
  }

  function pullWithDefaultReader(): void {
    if (reader instanceof ReadableStreamBYOBReader) {
      assert(reader.readIntoRequests.length === 0);
      ReadableStreamBYOBReaderRelease(reader);
      reader = AcquireReadableStreamDefaultReader(stream);
      forwardReaderError(reader);
    }
    ReadableStreamDefaultReaderRead(reader, {
      chunkSteps: (chunk: ArrayBufferView) =>
        queueAMicrotask(() => {
          readAgainFor.clear();
          const chunk2 = !branch1.canceled && !branch2.canceled ? cloneOrFail(chunk, branches) : chunk;
          if (chunk2 === undefined) return;
          if (!branch1.canceled) ReadableByteStreamControllerEnqueue(byteControllerOf(branch1.stream), chunk);
          if (!branch2.canceled) ReadableByteStreamControllerEnqueue(byteControllerOf(branch2.stream), chunk2);
          finishReading();
        }),
      closeSteps() {
        reading = false;
        if (!branch1.canceled) closeBranch(branch1);
        if (!branch2.canceled) closeBranch(branch2);
        respondWithZeroIfPending(branch1);
        respondWithZeroIfPending(branch2);
        resolveUnlessBothCanceled();
      },
      errorSteps() {
        reading = false;
      },
    });
  }

  function pullWithBYOBReader(view: ArrayBufferView, byobBranch: TeeBranch): void {
    if (reader instanceof ReadableStreamDefaultReader) {
      assert(reader.readRequests.length === 0);
      ReadableStreamDefaultReaderRelease(reader);
      reader = AcquireReadableStreamBYOBReader(stream);
      forwardReaderError(reader);
    }
    const otherBranch = byobBranch === branch1 ? branch2 : branch1;
    ReadableStreamBYOBReaderRead(reader, view, 1, {
      chunkSteps: chunk =>
        queueAMicrotask(() => {
          readAgainFor.clear();
          const byobCanceled = byobBranch.canceled;
          if (!otherBranch.canceled) {
            const clonedChunk = cloneOrFail(chunk, [byobBranch, otherBranch]);
            if (clonedChunk === undefined) return;
            if (!byobCanceled) respondWithNewView(byobBranch, chunk);
            ReadableByteStreamControllerEnqueue(byteControllerOf(otherBranch.stream), clonedChunk);
          } else if (!byobCanceled) {
            respondWithNewView(byobBranch, chunk);
          }
          finishReading();
        }),
      closeSteps(chunk) {
        reading = false;
        const byobCanceled = byobBranch.canceled;
        const otherCanceled = otherBranch.canceled;
        if (!byobCanceled) closeBranch(byobBranch);
        if (!otherCanceled) closeBranch(otherBranch);
        if (chunk !== undefined) {
          assert(viewSlots(chunk).byteLength === 0);
          if (!byobCanceled) respondWithNewView(byobBranch, chunk);
          if (!otherCanceled) respondWithZeroIfPending(otherBranch);
        }
        if (!byobCanceled || !otherCanceled) cancelPromise.resolve(undefined);
      },
      errorSteps() {
        reading = false;
      },
    });
  }

  /** pull1Algorithm and pull2Algorithm. */
  function pullAlgorithm(branch: TeeBranch): Promise<unknown> {
    if (reading) {
      readAgainFor.add(branch);
      return promiseResolvedWith(undefined);
    }
    reading = true;
    const byobRequest = ReadableByteStreamControllerGetBYOBRequest(byteControllerOf(branch.stream));
    if (byobRequest === null) pullWithDefaultReader();
    else pullWithBYOBReader(byobRequest.view!, branch);
    return promiseResolvedWith(undefined);
  }

  for (const branch of branches) {
    const cancelAlgorithm = teeCancelAlgorithm(stream, branches, branch, cancelPromise);
    branch.stream = CreateReadableByteStream(
      () => undefined,
      () => pullAlgorithm(branch),
      cancelAlgorithm,
    );
  }
  forwardReaderError(reader);
  return [branch1.stream, branch2.stream];
}
