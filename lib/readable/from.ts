import { openSequence } from '../webidl/async-sequence';
import { noop } from '../webidl/intrinsics';
import { rejectOnThrow } from '../webidl/promises';
import { DefaultReadable, enqueueChunk, requestClose } from './default-controller';
import { nest, nestPromise } from './nesting';
import { errorReadable, finishPullSoon } from './stream';

/** https://streams.spec.whatwg.org/#readable-stream-from-iterable */
export function fromIterable(iterable: unknown): DefaultReadable {
  const { advance, closeWith } = openSequence(iterable, {
    onValue(chunk, isDone) {
      if (isDone) requestClose(stream);
      else enqueueChunk(stream, chunk);
      finishPullSoon(stream);
    },
    onFailure: error => errorReadable(stream, error),
  });
  const stream: DefaultReadable = new DefaultReadable(
    {
      pullAlgorithm: () => nest(advance),
      cancelAlgorithm: reason => nestPromise(() => rejectOnThrow(() => closeWith(reason))),
      clearAlgorithms: noop,
    },
    0,
    undefined,
  );
  finishPullSoon(stream);
  return stream;
}
