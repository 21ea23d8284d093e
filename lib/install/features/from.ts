// ReadableStream.from(), which Chrome lacks, as do Firefox before 117, Safari before 27 and Node before 20.6.

import { openSequence } from '../../webidl/async-sequence';
import { setName } from '../../webidl/shapes';
import { type Deferred, defer } from '../../webidl/promises';
import { addMissing } from '../patch';
import { bare } from './bare';

export function lacksFrom(Host: typeof ReadableStream): boolean {
  return !('from' in Host);
}

/** https://streams.spec.whatwg.org/#readable-stream-from-iterable */
export function addFrom(Host: typeof ReadableStream): void {
  const from = (asyncIterable: unknown): ReadableStream => {
    let controller: ReadableStreamDefaultController;
    let pulled: Deferred;
    const { advance, closeWith } = openSequence(asyncIterable, {
      onValue(chunk, isDone) {
        try {
          pulled.resolve(isDone ? controller.close() : controller.enqueue(chunk));
        } catch (error) {
          // The stream was cancelled meanwhile.
          pulled.reject(error);
        }
      },
      onFailure: error => pulled.reject(error),
    });
    const pull = (given: ReadableStreamDefaultController): Promise<void> => {
      controller = given;
      pulled = defer();
      advance();
      return pulled.promise;
    };
    return new Host(bare({ pull, cancel: closeWith as never }), bare({ highWaterMark: 0 }));
  };
  setName(from, 'from');
  addMissing(Host, 'from', from);
}
