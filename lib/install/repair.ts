// For a host that has every class and byte streams: adds what is missing to its own classes.

import { givesBYOB } from '../interop/mirror-readable';
import { openSequence } from '../webidl/async-sequence';
import { globalObject } from '../webidl/intrinsics';
import { type Deferred, defer } from '../webidl/promises';
import { addIteration } from './iteration';
import { addMissing } from './patch';
import { routeReadables } from './readable-routing';
import { repairTransformerCancel } from './transformer-cancel';

export function repair(): void {
  const Host = ReadableStream;
  const { from } = {
    from(asyncIterable: unknown): ReadableStream {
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
    },
  };
  addMissing(Host, 'from', from);
  addIteration(Host.prototype);
  repairTransformerCancel();
  if (lacksByteBodies()) routeReadables(Host as never, Host as never);
}

function lacksByteBodies(): boolean {
  // Node's are byte streams, and merely naming Response there loads an HTTP client.
  if (globalObject.process && !globalObject.Bun && !globalObject.Deno) return false;
  return !!globalObject.Response && !givesBYOB(options => new Response('.').body!.getReader(options) as never);
}
