// What workerd's streams can do beyond the Standard.

import { BYOBRequest } from '../../readable/bytes/stream';
import { Reader } from '../../readable/reader';
import { recordOf } from '../../webidl/interface';
import { prototypeOf, wrapConstructor, wrapMember } from '../patch';
import { host } from '../replace/host';

type View = ArrayBufferView<ArrayBuffer>;

/** Unlike a read with `min`, it does not call the last bytes of a stream `done`. */
function readAtLeast(askHost: () => unknown, reader: ReadableStreamBYOBReader, [min, view]: [number, View]): unknown {
  if (!recordOf(reader, Reader)) return askHost();
  return reader.read(view, { min }).then(({ done, value }) => ({ value, done: done && !value?.byteLength }));
}

function atLeast(askHost: () => unknown, shell: object): unknown {
  const request = recordOf(shell, BYOBRequest);
  if (!request) return askHost();
  const pullInto = request.stream?.pullIntos.head;
  return pullInto ? pullInto.minimumFill - pullInto.bytesFilled : null;
}

export function keepWorkerdsExtras(): void {
  if (!wrapMember(prototypeOf('ReadableStreamBYOBReader'), 'readAtLeast', readAtLeast)) return;
  wrapMember(prototypeOf('ReadableStreamBYOBRequest'), 'atLeast', atLeast);
  // The length becomes a response's Content-Length.
  wrapConstructor('ReadableStream', (args, Ours) => {
    const hasLength = (args[0] as { expectedLength?: unknown } | undefined)?.expectedLength !== undefined;
    return new (hasLength ? host.Readable : Ours)(...args);
  });
}
