// Firefox before 100 has a class for its readers, but no global for it. Without one, a body's reader is an instance of
// nothing that a program can name.

import { globalObject } from '../../webidl/intrinsics';
import { define } from '../patch';

const NAME = 'ReadableStreamDefaultReader';

export function exposeReaderClass(): void {
  if (globalObject[NAME]) return;
  try {
    const Reader = new ReadableStream().getReader().constructor as typeof ReadableStreamDefaultReader;
    if ('read' in new Reader(new ReadableStream())) define(globalObject, NAME, Reader);
  } catch {
    // Only the host can make them, so our own class will do better.
  }
}
