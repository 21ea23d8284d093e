/** https://streams.spec.whatwg.org/#readable-stream-tee */
import { ReadableByteStreamController } from '../bytes/classes';
import { ReadableByteStreamTee } from '../bytes/tee';
import { Capability, promiseResolvedWith, queueAMicrotask, upon } from '../webidl/promises';
import { ReadableStream } from './classes';
import {
  ReadableStreamDefaultControllerClose,
  ReadableStreamDefaultControllerEnqueue,
  ReadableStreamDefaultControllerError,
} from './default-controller';
import { ReadableStreamDefaultReaderRead } from './readers';
import {
  AcquireReadableStreamDefaultReader,
  CreateReadableStream,
  ReadableStreamCancel,
  defaultControllerOf,
} from './stream';
import type { CancelAlgorithm } from './types';

export function ReadableStreamTee(stream: ReadableStream, cloneForBranch2: boolean): ReadableStream[] {
  if (stream.controller instanceof ReadableByteStreamController) return ReadableByteStreamTee(stream);
  return ReadableStreamDefaultTee(stream, cloneForBranch2);
}

/** What both tees keep for each branch: the Standard's canceled1, reason1, branch1 and so on. */
export class TeeBranch {
  canceled = false;
  reason: unknown;
  stream!: ReadableStream;
}

/** The cancel1Algorithm and cancel2Algorithm of both tees, whose steps are the same. */
export function teeCancelAlgorithm(
  stream: ReadableStream,
  branches: TeeBranch[],
  branch: TeeBranch,
  cancelPromise: Capability,
): CancelAlgorithm {
  return reason => {
    branch.canceled = true;
    branch.reason = reason;
    if (branches.every(({ canceled }) => canceled)) {
      const compositeReason = branches.map(({ reason }) => reason);
      cancelPromise.resolve(ReadableStreamCancel(stream, compositeReason));
    }
    return cancelPromise.promise;
  };
}

export function ReadableStreamDefaultTee(stream: ReadableStream, cloneForBranch2: boolean): ReadableStream[] {
  const reader = AcquireReadableStreamDefaultReader(stream);
  let reading = false;
  let readAgain = false;
  const branches = [new TeeBranch(), new TeeBranch()];
  const [branch1, branch2] = branches;
  const cancelPromise = new Capability();

  function errorBranches(e: unknown): void {
    ReadableStreamDefaultControllerError(defaultControllerOf(branch1.stream), e);
    ReadableStreamDefaultControllerError(defaultControllerOf(branch2.stream), e);
  }

  function forward(chunk: unknown): void {
    readAgain = false;
    let chunk2 = chunk;
    if (!branch2.canceled && cloneForBranch2) {
      try {
        chunk2 = structuredClone(chunk2);
      } catch (error) {
        errorBranches(error);
        cancelPromise.resolve(ReadableStreamCancel(stream, error));
        return;
      }
    }
    if (!branch1.canceled) ReadableStreamDefaultControllerEnqueue(defaultControllerOf(branch1.stream), chunk);
    if (!branch2.canceled) ReadableStreamDefaultControllerEnqueue(defaultControllerOf(branch2.stream), chunk2);
    reading = false;
    if (readAgain) pullAlgorithm();
  }

  function pullAlgorithm(): Promise<unknown> {
    if (reading) {
      readAgain = true;
      return promiseResolvedWith(undefined);
    }
    reading = true;
    ReadableStreamDefaultReaderRead(reader, {
      chunkSteps: chunk => queueAMicrotask(() => forward(chunk)),
      closeSteps() {
        reading = false;
        if (!branch1.canceled) ReadableStreamDefaultControllerClose(defaultControllerOf(branch1.stream));
        if (!branch2.canceled) ReadableStreamDefaultControllerClose(defaultControllerOf(branch2.stream));
        if (!branch1.canceled || !branch2.canceled) cancelPromise.resolve(undefined);
      },
      errorSteps() {
        reading = false;
      },
    });
    return promiseResolvedWith(undefined);
  }

  for (const branch of branches) {
    const cancelAlgorithm = teeCancelAlgorithm(stream, branches, branch, cancelPromise);
    branch.stream = CreateReadableStream(() => undefined, pullAlgorithm, cancelAlgorithm);
  }
  upon(reader.closedPromise.promise, undefined, r => {
    errorBranches(r);
    if (!branch1.canceled || !branch2.canceled) cancelPromise.resolve(undefined);
  });
  return [branch1.stream, branch2.stream];
}
