import { openSequence } from '../../webidl/async-sequence';
import { setName } from '../../webidl/shapes';
import { type Deferred, defer } from '../../webidl/promises';
import { addMissing } from '../patch';

/** https://streams.spec.whatwg.org/#readable-stream-from-iterable, for a host that lacks it. */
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
    return new Host({ pull, cancel: closeWith as never }, { highWaterMark: 0 });
  };
  setName(from, 'from');
  addMissing(Host, 'from', from);
}
