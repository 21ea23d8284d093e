import { ForeignReader, type ReaderMembers } from '../foreign/reader';
import type { ReadableStream } from '../ponyfill';
import { create } from '../webidl/intrinsics';
import { READABLE, READER, use } from './interfaces';
import { shield } from './set-up';

const originals: ReaderMembers = {
  closed: reader => use(reader, READER, 'closed'),
  read: reader => use(reader, READER, 'read'),
  cancel: (reader, reason) => use(reader, READER, 'cancel', reason),
  releaseLock: reader => use(reader, READER, 'releaseLock'),
};

/** Locks `source`, and passes on its chunks through a stream of class `Stream`, without reading ahead. */
export function follow(
  source: unknown,
  Stream: typeof ReadableStream,
): { stream: ReadableStream; reader: ForeignReader } {
  /** Undefined once the new stream is cancelled, when its methods would throw. */
  let controller: unknown;
  const control = (member: 'enqueue' | 'close' | 'error', argument?: unknown): void => {
    if (controller) use(controller, 'ReadableStreamDefaultController', member, argument);
  };
  const reader = new ForeignReader(
    use(source, READABLE, 'getReader'),
    {
      onChunk: chunk => control('enqueue', chunk),
      onEnd: failure => (failure ? control('error', failure.error) : control('close')),
    },
    originals,
  );
  const underlying = create(null);
  underlying.start = (given: unknown): void => void (controller = given);
  underlying.pull = (): void => reader.read();
  underlying.cancel = (reason: unknown): unknown => {
    controller = undefined;
    return shield(reader.cancel(reason));
  };
  const strategy = create(null);
  strategy.highWaterMark = 0;
  return { stream: new Stream(underlying, strategy), reader };
}
