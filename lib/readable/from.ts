import type { Sequence } from '../webidl/async-sequence';
import { react, rejectOnThrow, tick } from '../webidl/promises';
import { DefaultReadable, enqueueChunk, requestClose } from './default-controller';
import { nest, nestPromise } from './nesting';
import { errorReadable, pullCallback } from './stream';

/** https://streams.spec.whatwg.org/#readable-stream-from-iterable */
export function fromSequence(sequence: Sequence): DefaultReadable {
  const deliver = (chunk: unknown): void => {
    if (sequence.isExhausted) requestClose(stream);
    else enqueueChunk(stream, chunk);
    tick(pullCallback(stream));
  };
  const fail = (error: unknown): void => errorReadable(stream, error);
  const pull = (): unknown => react(rejectOnThrow(sequence.nextValue), deliver, fail);
  const stream: DefaultReadable = new DefaultReadable(
    {
      pullAlgorithm: () => nest(pull),
      cancelAlgorithm: reason => nestPromise(() => rejectOnThrow(() => sequence.closeWith(reason))),
    },
    0,
    undefined,
  );
  tick(pullCallback(stream));
  return stream;
}
