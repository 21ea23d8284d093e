// In WebKitGTK 2.52 the page crashes when a teed byte stream closes during a BYOB read of its second branch. Both tee()
// and the clone() of a Request or Response make such a branch.

import { hasByteStreams, isByteStream } from '../../../foreign/bytes';
import { promiseOf, react } from '../../../webidl/promises';
import { hasWebKitStreams } from '../../hosts/runtime';
import { prototypeOf, wrapMember } from '../../patch';
import { bare } from '../bare';
import { closeBytes, teeBytes } from './tee';

const isNative = (method: unknown): boolean => /\[native code]/.test(`${method}`);

/** A trial would crash, so this looks for a WebKit with byte streams, but not the from() that came with the cure. */
export function hasCrashingTee(): boolean {
  if (!hasWebKitStreams() || !isNative(prototypeOf('ReadableStream')?.tee)) return false;
  return !isNative((ReadableStream as { from?: unknown }).from) && hasByteStreams(ReadableStream);
}

/** A byte stream that reads `body` with a default reader, and only once it is read itself. */
function relay(Host: typeof ReadableStream, body: ReadableStream): ReadableStream {
  let reader: ReadableStreamDefaultReader | undefined;
  return new Host(
    bare<UnderlyingByteSource>({
      type: 'bytes',
      pull: controller =>
        react(promiseOf((reader ??= body.getReader()).read()), ({ done, value }) =>
          done ? closeBytes(controller) : controller.enqueue(value),
        ),
      cancel: reason => (reader ?? body).cancel(reason),
    }),
  );
}

export function avoidCrashingTee(): void {
  const Host = ReadableStream;
  const isWrapped = wrapMember(Host.prototype, 'tee', (askHost, stream: ReadableStream) =>
    isByteStream(stream) ? teeBytes(Host, stream) : askHost(),
  );
  if (!isWrapped) return;

  const clones = new WeakSet<object>();
  const relays = new WeakMap<ReadableStream, ReadableStream>();
  for (const name of ['Request', 'Response']) {
    wrapMember(prototypeOf(name), 'clone', clone => {
      const copy = clone() as object;
      clones.add(copy);
      return copy;
    });
    wrapMember(prototypeOf(name), 'body', (getBody, owner: object) => {
      const body = getBody() as ReadableStream;
      if (clones.has(owner) && !relays.has(body) && isByteStream(body)) relays.set(body, relay(Host, body));
      return relays.get(body) ?? body;
    });
  }
}
