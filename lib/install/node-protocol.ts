// Node's stream utilities, and the fetch built on them, ask a web stream for its state through registered symbols.

import { ReadableStream, WritableStream } from '../ponyfill';
import type { ReadableDescription } from '../protocol';
import { Readable, errorReadable } from '../readable/stream';
import { type Dictionary, defineProperty, hasSymbols } from '../webidl/intrinsics';
import { defer, markHandled, tick } from '../webidl/promises';
import { slot } from '../webidl/slot';
import { type Writable, errorWritable } from '../writable/stream';
import { define } from './patch';

type StreamRecord = (Readable | Writable) & { endWatch?: object };

/** Node wants to hear of a stream's end without locking it. Only a record that it asks about pays for the watching. */
function whenEnded(record: StreamRecord): object {
  const ended = defer();
  let { state } = record;
  const check = (): void => {
    const description = record.describe();
    if (description.state === 'closed') ended.resolve();
    if (description.state === 'errored') ended.reject(description.error);
  };
  defineProperty(record, 'state', {
    get: () => state,
    set(next) {
      state = next;
      tick(check);
    },
  });
  markHandled(ended.promise);
  check();
  return ended;
}

export function speakNodeProtocol(): void {
  if (!hasSymbols) return;
  const answers: Record<string, (description: ReadableDescription, record: StreamRecord) => unknown> = {
    'stream.disturbed': ({ disturbed }) => disturbed,
    'stream.errored': ({ state }) => state === 'errored',
    'stream.readable': ({ state }) => state === 'readable',
    'webstream.isClosedPromise': (_, record) => (record.endWatch ??= whenEnded(record)),
    'webstream.controllerErrorFunction': (_, record) => (error: unknown) =>
      record instanceof Readable ? errorReadable(record, error) : errorWritable(record, error),
  };
  for (const { prototype } of [ReadableStream, WritableStream]) {
    for (const name of Object.keys(answers)) {
      const key = Symbol.for(`nodejs.${name}`);
      defineProperty(prototype, key, {
        configurable: true,
        get(this: Dictionary) {
          const record = this[slot] as Readable | undefined;
          return record && answers[name](record.describe(), record);
        },
        // The host's streams inherit from ours, and assign these to themselves.
        set(this: Dictionary, value: unknown) {
          define(this, key, value);
        },
      });
    }
  }
}
