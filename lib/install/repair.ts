// For a host that has every class and byte streams: adds what is missing to its own classes.

import { givesBYOB } from '../interop/mirror-readable';
import { ReadableStream as OwnReadable } from '../ponyfill';
import { openSequence } from '../webidl/async-sequence';
import { toDictionary } from '../webidl/conversions';
import { defineProperty, globalObject } from '../webidl/intrinsics';
import { type Deferred, defer } from '../webidl/promises';
import { define } from './patch';
import { routeReadables } from './readable-routing';
import { repairTransformerCancel } from './transformer-cancel';

export function repair(): void {
  const Host = ReadableStream;
  const { prototype } = Host;
  const { from, values } = {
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
    values(this: ReadableStream, options: unknown = undefined): unknown {
      const { preventCancel } = toDictionary(options, 'The options');
      const reader = this.getReader();
      if (preventCancel) reader.cancel = reader.releaseLock as never;
      return OwnReadable.from({ getReader: () => reader }).values();
    },
  };
  const add = (target: object, key: string, method: unknown): void => {
    if (key in target) return;
    define(target, key, method);
    defineProperty(target, key, { enumerable: true });
  };
  add(Host, 'from', from);
  add(prototype, 'values', values);
  if (!(Symbol.asyncIterator in prototype)) define(prototype, Symbol.asyncIterator, values);
  repairTransformerCancel();
  if (lacksByteBodies()) routeReadables(Host, Host, () => false);
}

function lacksByteBodies(): boolean {
  // Node's are byte streams, and merely naming Response there loads an HTTP client.
  if (globalObject.process && !globalObject.Bun && !globalObject.Deno) return false;
  return !!globalObject.Response && !givesBYOB(options => new Response('.').body!.getReader(options) as never);
}
