/** Whether the unlocked stream that `getStream` gives is a byte stream. It may throw for a no. */
export function givesBYOB(getStream: () => ReadableStream): boolean {
  try {
    getStream().getReader({ mode: 'byob' }).releaseLock();
    return true;
  } catch {
    return false;
  }
}

export function hasByteStreams(Class: typeof ReadableStream): boolean {
  return givesBYOB(() => new Class({ type: 'bytes' }));
}
