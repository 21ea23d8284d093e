// A Firefox extension's content script gets the page's streams, from fetch() and the like, but the page's classes may not
// look at its objects. So no stream of ours can have a face, and the page's streams must learn to pipe into ours.

import { ownWritable } from '../../classes/piping';
import { ReadableStream as OwnReadable, type WritableStream as OwnWritable } from '../../ponyfill';
import { lockedError } from '../../webidl/errors';
import { markHandled, rejectOnThrow } from '../../webidl/promises';
import { ownClasses } from '../classes';
import { type Constructor, define, wrapMember } from '../patch';

function pipeIntoOurs(stream: ReadableStream, destination: OwnWritable, options?: StreamPipeOptions): Promise<void> {
  if (destination.locked) throw lockedError('writer');
  const reader = stream.getReader();
  const piping = OwnReadable.from({ getReader: () => reader }).pipeTo(destination, options);
  return piping.finally(() => reader.releaseLock());
}

/** `Host` is a ReadableStream class that only the platform can make streams of. */
export function liveBesideSealedClass(Host: Constructor): void {
  type Options = StreamPipeOptions | undefined;
  wrapMember(
    Host.prototype,
    'pipeTo',
    (askHost, stream: ReadableStream, [destination, options]: [OwnWritable, Options]) =>
      ownWritable(destination) ? rejectOnThrow(() => pipeIntoOurs(stream, destination, options)) : askHost(),
  );
  wrapMember(
    Host.prototype,
    'pipeThrough',
    (askHost, stream: ReadableStream, [pair, options]: [{ readable: unknown; writable: OwnWritable }?, Options?]) => {
      if (!pair || !ownWritable(pair.writable)) return askHost();
      markHandled(pipeIntoOurs(stream, pair.writable, options));
      return pair.readable;
    },
  );
  const Own = ownClasses.ReadableStream;
  define(Own, Symbol.hasInstance, function (this: Constructor, value: object) {
    return {}.isPrototypeOf.call(this.prototype, value) || (this === Own && value instanceof Host);
  });
}
