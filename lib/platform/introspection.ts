// https://streams.spec.whatwg.org/#other-specs-rs-introspect

import { sharedRecordOf } from '../foreign/records';
import type { AnyReadable, AnyWritable } from '../extensions/types';
import type { ReadableStream } from '../ponyfill';
import type { ReadableDescription, SharedStreamRecord } from '../protocol';
import { mustBe } from '../webidl/errors';
import { READABLE, WRITABLE, interfaceOf, use } from './interfaces';

export function describe(stream: unknown): ReadableDescription {
  const record = interfaceOf(stream, READABLE) && sharedRecordOf<SharedStreamRecord<ReadableDescription>>(stream);
  if (!record) throw mustBe('The stream', "a ReadableStream of millrace's, since no other's state can be seen");
  return record.describe();
}

/** Whether a millrace stream has neither closed nor errored. */
export function isReadable(stream: ReadableStream): boolean {
  return describe(stream).state === 'readable';
}

/** Whether a millrace stream has closed, with no chunk left to read. */
export function isClosed(stream: ReadableStream): boolean {
  return describe(stream).state === 'closed';
}

/** Whether a millrace stream has errored. */
export function isErrored(stream: ReadableStream): boolean {
  return describe(stream).state === 'errored';
}

/** Whether a millrace stream has ever been read from or cancelled. */
export function isDisturbed(stream: ReadableStream): boolean {
  return describe(stream).disturbed;
}

/** Whether a readable or writable stream of any implementation is locked. */
export function isLocked(stream: AnyReadable | AnyWritable): boolean {
  return use(stream, interfaceOf(stream, WRITABLE) ? WRITABLE : READABLE, 'locked');
}
