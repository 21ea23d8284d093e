// A Firefox content script that has a ReadableStream class of its own still gets the page's streams from some APIs, such
// as DecompressionStream. Their pipes would refuse our writable streams, which have no faces there.

import { ownWritable } from '../../classes/piping';
import { ReadableStream as OwnReadable, type WritableStream as OwnWritable } from '../../ponyfill';
import { lockedError } from '../../webidl/errors';
import { markHandled, rejectOnThrow } from '../../webidl/promises';
import { type Constructor, define, wrapMember } from '../patch';

function pipeIntoOurs(stream: ReadableStream, destination: OwnWritable, options?: StreamPipeOptions): Promise<void> {
  if (destination.locked) throw lockedError('writer');
  const reader = stream.getReader();
  const piping = OwnReadable.from({ getReader: () => reader }).pipeTo(destination, options);
  return piping.finally(() => reader.releaseLock());
}

export function acceptPageStreams(Page: Constructor, Own: Constructor): void {
  type Options = StreamPipeOptions | undefined;
  wrapMember(
    Page.prototype,
    'pipeTo',
    (askHost, stream: ReadableStream, [destination, options]: [OwnWritable, Options]) =>
      ownWritable(destination) ? rejectOnThrow(() => pipeIntoOurs(stream, destination, options)) : askHost(),
  );
  wrapMember(
    Page.prototype,
    'pipeThrough',
    (askHost, stream: ReadableStream, [pair, options]: [{ readable: unknown; writable: OwnWritable }?, Options?]) => {
      if (!pair || !ownWritable(pair.writable)) return askHost();
      markHandled(pipeIntoOurs(stream, pair.writable, options));
      return pair.readable;
    },
  );
  define(Own, Symbol.hasInstance, function (this: Constructor, value: object) {
    return {}.isPrototypeOf.call(this.prototype, value) || (this.prototype === Own.prototype && value instanceof Page);
  });
}
