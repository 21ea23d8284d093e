// transformer.cancel() for a host that ignores it. The stream stays the host's, and so can be transferred, but a program
// is given a stream in front of each side, which sees a cancel or an abort before the host does.

import { Mirror, mirrorReadable } from '../interop/mirror-readable';
import { toOptionalCallback } from '../webidl/conversions';
import { type Callback, noop } from '../webidl/intrinsics';
import { invoke, react } from '../webidl/promises';
import { interceptConstructor, interceptGetter } from './patch';

type Sides = ReadableWritablePair;

function frontSides(inner: Sides, cancel: (reason: unknown) => Promise<unknown>, strategy: QueuingStrategy): Sides {
  const reader = inner.readable.getReader();
  const writer = inner.writable.getWriter();
  const { cancel: cancelReader } = reader;
  /** The Standard's [[finishPromise]]: flush() or cancel() runs, whichever is asked for first. */
  let finished: Promise<void> | undefined;
  const finish = (steps: () => unknown): Promise<void> => {
    if (!finished) {
      // The steps may ask again, and must find the promise there.
      let adopt!: (outcome: unknown) => void;
      finished = new Promise(resolve => (adopt = resolve as never));
      adopt(steps());
    }
    return finished;
  };
  const hasErrored = (): boolean => writer.desiredSize === null;
  const cancelThen = (end: (reason: unknown) => Promise<void>, reason: unknown): Promise<void> =>
    finish(() =>
      hasErrored()
        ? end(reason)
        : react<unknown, unknown>(
            cancel(reason),
            () => (hasErrored() ? writer.closed : end(reason)),
            error => end(error).finally(() => Promise.reject(error)),
          ),
    );
  let controller: WritableStreamDefaultController;
  reader.cancel = reason =>
    cancelThen(error => {
      controller.error(error);
      return cancelReader.call(reader, error);
    }, reason);
  react(writer.closed, noop, error => controller.error(error));
  const sink: UnderlyingSink = {
    start: given => void (controller = given),
    write: chunk => (finished ? writer.closed : writer.write(chunk)),
    close: () => finish(() => writer.close()),
    abort(reason) {
      if (finished) writer.abort(reason);
      return cancelThen(error => writer.abort(error), reason);
    },
  };
  return {
    readable: mirrorReadable(ReadableStream, () => reader as never, Mirror.Chunks),
    writable: new WritableStream(sink, strategy),
  };
}

export function repairTransformerCancel(): void {
  let isSupported = false;
  new TransformStream({
    get cancel() {
      return void (isSupported = true);
    },
  } as Transformer);
  if (isSupported) return;

  const getSides = new WeakMap<object, () => Sides>();
  interceptConstructor('TransformStream', (args, construct) => {
    const [transformer, strategy, readableStrategy] = args;
    const cancel: Callback | undefined = toOptionalCallback(transformer?.cancel, 'cancel');
    if (!cancel) return construct(args);
    // The front stream measures the chunks, once.
    toOptionalCallback(strategy?.size, 'size');
    const stream = construct([transformer, { highWaterMark: strategy?.highWaterMark }, readableStrategy]) as Sides;
    const inner = { readable: stream.readable, writable: stream.writable };
    let sides: Sides | undefined;
    // Made on first use, because a stream whose sides are locked cannot be transferred.
    getSides.set(stream, () => (sides ??= frontSides(inner, reason => invoke(cancel, transformer, reason), strategy)));
    return stream;
  });
  for (const side of ['readable', 'writable'] as const) {
    interceptGetter(TransformStream.prototype, side, (inner, stream) => getSides.get(stream)?.()[side] ?? inner);
  }
}
