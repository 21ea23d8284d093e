// What Bun's streams can do beyond the Standard.

import { Reader } from '../../readable/reader';
import { ReadableState, hasQueuedChunk, readQueuedChunk } from '../../readable/stream';
import { recordOf } from '../../webidl/interface';
import { prototypeOf, wrapConstructor, wrapMember } from '../patch';
import { host } from '../replace/host';

/** Answers at once, and with the whole queue, unless it has to wait for a chunk. */
function readMany(askHost: () => unknown, reader: ReadableStreamDefaultReader): unknown {
  const stream = recordOf(reader, Reader)?.stream;
  if (!stream) return askHost();
  if (stream.state === ReadableState.Closed) return { value: [], size: 0, done: true };
  const withQueue = (value: unknown[]): object => {
    const size = stream.queue.totalSize + value.length;
    for (let left = stream.queue.length; left-- && hasQueuedChunk(stream);) value.push(readQueuedChunk(stream));
    return { value, size, done: !value.length };
  };
  return hasQueuedChunk(stream)
    ? withQueue([])
    : reader.read().then(({ done, value }) => withQueue(done ? [] : [value]));
}

export function keepBunsExtras(): void {
  if (!wrapMember(prototypeOf('ReadableStreamDefaultReader'), 'readMany', readMany)) return;
  // A direct stream writes straight into Bun's own sinks.
  wrapConstructor('ReadableStream', (args, Ours) => {
    const isDirect = (args[0] as { type?: unknown } | undefined)?.type === 'direct';
    return new (isDirect ? host.Readable : Ours)(...args);
  });
}
