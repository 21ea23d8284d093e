import { noop } from '../webidl/intrinsics';

type AnyReader = ReadableStreamDefaultReader & ReadableStreamBYOBReader;
export type OpenReader = (options?: { mode: 'byob' }) => AnyReader;

export const enum Mirror {
  Chunks,
  /** A byte stream of a byte stream: a BYOB read asks the source for as many bytes as it has room for. */
  Bytes,
  /** A byte stream of an ordinary stream of Uint8Arrays. The source is left unlocked until it is first needed. */
  CopiedBytes,
}

/** Whether an unlocked stream is a byte stream. */
export function givesBYOB(open: OpenReader): boolean {
  try {
    open({ mode: 'byob' }).releaseLock();
    return true;
  } catch {
    return false;
  }
}

export function hasByteStreams(Class: typeof ReadableStream): boolean {
  return givesBYOB(options => new Class({ type: 'bytes' }).getReader(options) as never);
}

/** Bytes stay bytes, if `Class` has byte streams. */
export function kindOfMirror(Class: typeof ReadableStream, open: OpenReader): Mirror {
  return givesBYOB(open) && hasByteStreams(Class) ? Mirror.Bytes : Mirror.Chunks;
}

/** Makes a stream of class `Readable` that stands for another: it reads a chunk only when one is asked of it. */
export function mirrorReadable(Readable: typeof ReadableStream, open: OpenReader, kind: Mirror): ReadableStream {
  let controller: ReadableByteStreamController;
  let reader: AnyReader | undefined;
  let isBYOB: boolean;
  let reading: Promise<unknown> | undefined;

  const close = (): void => {
    controller.close();
    controller.byobRequest?.respond(0);
  };
  // A stream can end before its last read is answered. Closing a mirror that was cancelled throws.
  const afterRead = (end: () => void): unknown => Promise.resolve(reading).then(end).catch(noop);
  const getReader = (wantsBYOB: boolean): AnyReader => {
    if (reader && isBYOB === wantsBYOB) return reader;
    reader?.releaseLock();
    isBYOB = wantsBYOB;
    const opened = (reader = open(isBYOB ? { mode: 'byob' } : undefined));
    opened.closed.then(
      () => afterRead(close),
      error => opened === reader && afterRead(() => controller.error(error)),
    );
    return opened;
  };
  const deliver = ({ done, value }: ReadableStreamReadResult<Uint8Array<ArrayBuffer>>): unknown => {
    if (done) return;
    if (kind !== Mirror.CopiedBytes) return controller.enqueue(value);
    // A byte stream detaches what it is given, and refuses an empty chunk.
    const copy = new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
    if (!value.buffer) throw new TypeError('Only a stream of Uint8Arrays can have a BYOB reader');
    return copy.length ? controller.enqueue(copy) : pull();
  };
  const pull = (): Promise<unknown> => {
    const view = kind === Mirror.Bytes && controller.byobRequest?.view;
    const read = getReader(!!view).read((view ? new Uint8Array(view.byteLength) : undefined)!);
    return (reading = read.then(deliver));
  };

  if (kind !== Mirror.CopiedBytes) getReader(false);
  const source = {
    type: kind ? 'bytes' : undefined,
    start: (given: ReadableByteStreamController) => void (controller = given),
    pull,
    cancel: (reason: unknown) => (reader ?? getReader(false)).cancel(reason),
  };
  return new Readable(source as unknown as UnderlyingSource, { highWaterMark: 0 });
}
