import { hasByteStreams, hasWorkerdStreams, isByteStream } from '../foreign/bytes';
import { ForeignReader, type ReadListener } from '../foreign/reader';
import { sharedRecordOf } from '../foreign/records';
import type { SharedReadableRecord } from '../protocol';

/**
 * Makes a stream of class `Readable` that stands for another: it reads a chunk only when one is asked of it. Bytes stay
 * bytes if the class has byte streams, and a BYOB read asks the source for as many as it has room for.
 */
export function mirrorReadable(Readable: typeof ReadableStream, stream: ReadableStream): ReadableStream {
  const isBytes = isByteStream(stream) && hasByteStreams(Readable);
  // workerd reads a body into a buffer, which a tee would lend to its source and might never get back.
  const mayLend = isBytes && !(hasWorkerdStreams() && sharedRecordOf<SharedReadableRecord>(stream)?.neighbours()[0]);
  let controller: ReadableByteStreamController;
  let isCancelled = false;
  const attempt = (steps: () => void): void => {
    try {
      if (!isCancelled) steps();
    } catch (error) {
      controller.error(error);
    }
  };
  const listener: ReadListener<Uint8Array<ArrayBuffer>> = {
    onChunk: chunk => attempt(() => controller.enqueue(chunk)),
    onEnd: failure =>
      attempt(() => {
        if (failure) throw failure.error;
        controller.close();
        controller.byobRequest?.respond(0);
      }),
  };
  let reader = new ForeignReader(stream.getReader(), listener);
  let isBYOB = false;

  const pull = (): void => {
    if (reader.isReading || reader.isSettled) return;
    const view = mayLend && controller.byobRequest?.view;
    if (isBYOB !== !!view) {
      isBYOB = !isBYOB;
      reader.release();
      reader = new ForeignReader(stream.getReader(isBYOB ? { mode: 'byob' } : undefined), listener);
    }
    reader.read(view ? new Uint8Array(view.byteLength) : undefined);
  };
  const source = {
    type: isBytes ? 'bytes' : undefined,
    start: (given: ReadableByteStreamController) => void (controller = given),
    pull,
    cancel(reason: unknown) {
      isCancelled = true;
      return reader.cancel(reason);
    },
  };
  return new Readable(source as unknown as UnderlyingSource, { highWaterMark: 0 });
}
