// The arguments of pipeTo() and pipeThrough().

import { isReadableStream, isWritableStream } from '../foreign/recognise';
import { type Destination, OwnDestination } from '../piping/destination';
import { foreignDestination } from '../piping/foreign-destination';
import { Pipe, type PipeOptions } from '../piping/pipe';
import { Readable } from '../readable/stream';
import { toOptionalSignal } from '../webidl/abort-signal';
import { toDictionary } from '../webidl/conversions';
import { lockedError, mustBe } from '../webidl/errors';
import { recordOf } from '../webidl/interface';
import type { Deferred } from '../webidl/promises';
import { Writable, isLocked } from '../writable/stream';

export function checkReadable(value: unknown): void {
  if (!recordOf(value, Readable) && !isReadableStream(value)) throw mustBe("The pair's readable", 'a ReadableStream');
}

export function toPipeOptions(value: unknown): PipeOptions {
  const members = toDictionary(value, 'The options');
  return {
    preventAbort: !!members.preventAbort,
    preventCancel: !!members.preventCancel,
    preventClose: !!members.preventClose,
    signal: toOptionalSignal(members.signal),
  };
}

/** The record to write to, unless the stream is another implementation's or the host has taken it. */
export function ownWritable(value: unknown): Writable | undefined {
  const writable = recordOf(value, Writable);
  return writable?.observer?.isTaken() ? undefined : writable;
}

function toDestination(writable: Writable | undefined, shell: unknown): Destination {
  if (writable ? isLocked(writable) : (shell as WritableStream).locked) throw lockedError('writer');
  return writable ? new OwnDestination(writable) : foreignDestination(shell as WritableStream);
}

/** Throws, with neither stream locked, if the pipe cannot start. */
export function startPipe(source: Readable, destination: unknown, options: unknown, outcome?: Deferred): void {
  const writable = ownWritable(destination);
  if (!writable && !isWritableStream(destination)) throw mustBe('The destination', 'a WritableStream');
  const pipeOptions = toPipeOptions(options);
  if (source.reader) throw lockedError('reader');
  new Pipe(source, toDestination(writable, destination), pipeOptions, outcome);
}
