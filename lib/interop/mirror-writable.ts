import { noop } from '../webidl/intrinsics';

/** Makes a stream of class `Writable` that stands for the writer's: a write settles when the other stream's has. */
export function mirrorWritable(Writable: typeof WritableStream, writer: WritableStreamDefaultWriter): WritableStream {
  let isWriting = false;
  let aborting: Promise<void> | undefined;
  return new Writable({
    start(controller) {
      writer.closed.catch(error => controller.error(error));
      const { signal } = controller;
      // The sink's abort() waits for the write in progress, which may itself be waiting to hear of the abort.
      signal?.addEventListener('abort', () => {
        if (isWriting) (aborting = writer.abort(signal.reason)).catch(noop);
      });
    },
    write(chunk) {
      isWriting = true;
      return writer.write(chunk).then(() => void (isWriting = false));
    },
    close: () => writer.close(),
    abort: reason => aborting ?? writer.abort(reason),
  });
}
