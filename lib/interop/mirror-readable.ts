import { noop } from '../webidl/intrinsics';
import { givesBYOB, hasByteStreams } from './byte-support';

type AnyReader = ReadableStreamDefaultReader & ReadableStreamBYOBReader;

/**
 * Makes a stream of class `Readable` that stands for another: it reads a chunk only when one is asked of it. Bytes stay
 * bytes if the class has byte streams, and a BYOB read asks the source for as many as it has room for.
 */
export function mirrorReadable(Readable: typeof ReadableStream, stream: ReadableStream): ReadableStream {
  const isBytes = givesBYOB(() => stream) && hasByteStreams(Readable);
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
    const opened = (reader = stream.getReader(isBYOB ? { mode: 'byob' } : undefined) as AnyReader);
    opened.closed.then(
      () => afterRead(close),
      error => opened === reader && afterRead(() => controller.error(error)),
    );
    return opened;
  };
  const deliver = ({ done, value }: ReadableStreamReadResult<Uint8Array<ArrayBuffer>>): void => {
    if (!done) controller.enqueue(value);
  };
  const pull = (): Promise<unknown> => {
    const view = isBytes && controller.byobRequest?.view;
    const read = getReader(!!view).read((view ? new Uint8Array(view.byteLength) : undefined)!);
    return (reading = read.then(deliver));
  };

  getReader(false);
  const source = {
    type: isBytes ? 'bytes' : undefined,
    start: (given: ReadableByteStreamController) => void (controller = given),
    pull,
    cancel: (reason: unknown) => reader!.cancel(reason),
  };
  return new Readable(source as unknown as UnderlyingSource, { highWaterMark: 0 });
}
