// A DataCloneError locks nothing. Hosts' own transfers may lock the streams that were listed before the faulty one.

import { equal, failsWith, streamOf, textOf } from '../../../hosts/guest/check.mjs';
import { eventOf } from '../carry.mjs';

const SENDERS = {
  port: eventOf,
  ...(globalThis.structuredClone && { structuredClone: (message, transfer) => structuredClone(message, { transfer }) }),
  ...(/AppleWebKit\/605/.test(globalThis.navigator?.userAgent) && {
    window: (message, list) => postMessage(message, '*', list),
  }),
};

function locked(stream, side = stream) {
  if (side.getReader) side.getReader();
  else side.getWriter();
  return stream;
}

/** Each gives a message, and what to list after an innocent stream. */
const FAULTS = {
  'a locked readable stream': () => [0, locked(new ReadableStream())],
  'a locked writable stream': () => [0, locked(new WritableStream())],
  'a transform stream with a locked side': (transform = new TransformStream()) => [
    0,
    locked(transform, transform.writable),
  ],
  'a stream that is listed twice': (stream = new WritableStream()) => [0, stream, stream],
  'a side beside its transform stream': (transform = new TransformStream()) => [0, transform, transform.readable],
  'a stream that is sent and not listed': () => [new ReadableStream()],
  'a function in the message': () => [() => {}],
  'a look-alike': () => [0, Object.create(ReadableStream.prototype)],
};

export default Object.fromEntries(
  Object.entries(FAULTS).map(([name, makeFault]) => [
    name,
    async () => {
      for (const send of Object.values(SENDERS)) {
        const [stream, writable] = [streamOf(['kept']), new WritableStream()];
        const [extra, ...list] = makeFault();
        await failsWith('DataCloneError', () => send({ stream, extra }, [stream, writable, ...list]));
        equal([writable.locked, await textOf(stream)], [false, 'kept']);
      }
    },
  ]),
);
