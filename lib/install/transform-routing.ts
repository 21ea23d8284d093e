import { TransformStream as OwnTransform } from '../ponyfill';
import type { Dictionary } from '../webidl/intrinsics';
import { markHandled } from '../webidl/promises';
import { slot } from '../webidl/slot';
import { latest, succeed } from './routing';

/** A host's TransformStream that passes its chunks through ours. */
function mirrorTransform({ readable, writable }: TransformStream): TransformStream {
  const Host = (OwnTransform as unknown as Dictionary)[slot] as typeof TransformStream;
  const writer = writable.getWriter();
  let draining: Promise<void>;
  return new Host({
    // The host calls transform() only when there is room for its output, so the output need not be held back too.
    start(controller) {
      const write = (chunk: unknown): void => controller.enqueue(chunk);
      draining = readable.pipeTo(new WritableStream({ write }));
      markHandled(
        draining.then(
          () => controller.terminate(),
          error => controller.error(error),
        ),
      );
    },
    transform: chunk => writer.write(chunk),
    flush: () => writer.close().then(() => draining),
    cancel: (reason: unknown) => writer.abort(reason),
  } as Transformer);
}

/** Whether a stream, or either side of a TransformStream, is locked. */
export function isBusy(value: unknown): boolean {
  if (value instanceof OwnTransform) return isBusy(value.readable) || isBusy(value.writable);
  return (value instanceof ReadableStream || value instanceof WritableStream) && value.locked;
}

/** As a router's toHost(), for TransformStreams. */
export function toHostTransform<T>(value: T): T {
  const stream = latest(value);
  if (!(stream instanceof OwnTransform && slot in stream) || isBusy(stream)) return stream;
  return succeed(stream, mirrorTransform(stream as never)) as T;
}
