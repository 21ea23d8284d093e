type GetReader = (stream: never, options: { mode: 'byob' }) => { releaseLock(): void };

const ownGetReader: GetReader = (stream: ReadableStream, options) => stream.getReader(options);

/** Whether an unlocked stream is a byte stream, which only asking for a BYOB reader shows. */
export function isByteStream(
  stream: unknown,
  getReader = ownGetReader,
  releaseLock = (reader: { releaseLock(): void }): void => reader.releaseLock(),
): boolean {
  try {
    releaseLock(getReader(stream as never, { mode: 'byob' }));
    return true;
  } catch {
    return false;
  }
}

/** Whether the stream that `getStream` gives is a byte stream. It may throw for a no. */
export function givesBYOB(getStream: () => unknown): boolean {
  try {
    return isByteStream(getStream());
  } catch {
    return false;
  }
}

export function hasByteStreams(Class: typeof ReadableStream): boolean {
  return givesBYOB(() => new Class({ type: 'bytes' }));
}

export function hasWorkerdStreams(): boolean {
  return typeof ReadableStreamBYOBReader === 'function' && 'readAtLeast' in (ReadableStreamBYOBReader.prototype ?? {});
}
