// A pipe into one of our streams is ours wherever it can be, which spares the host's half of the destination.

import { ownWritable } from '../../classes/piping';
import { Sides } from '../../classes/transform-stream';
import { Coder } from '../../text/coder';
import { type Shell, recordOf } from '../../webidl/interface';
import { call, isObject } from '../../webidl/intrinsics';
import { slot } from '../../webidl/slot';
import { acceptsWrites, hasBackpressure } from '../../writable/stream';
import { ownClasses } from '../classes';
import { addMissing, apply, getterOf, memberOf, wrapMember } from '../patch';
import { isFace } from './faces';
import { host } from './host';
import { lendRecord } from './host-source';
import { sharedMembers } from './members';

type Pair = { readable: unknown; writable: unknown };

function canLendRecordTo(stream: ReadableStream): boolean {
  try {
    return !host.readables.locked(stream) && Object.isExtensible(stream) && !isFace(stream);
  } catch {
    // The host has its own error for what is not a stream.
    return false;
  }
}

/**
 * Our pipe reads a chunk at once and cannot give it back to the host, so it suits a source that will be used up. It is
 * also needed where the destination is closing, into which Node's would drop a chunk.
 */
function suitsOurPipe(destination: unknown, options: StreamPipeOptions | undefined): boolean {
  const writable = ownWritable(destination);
  // A `then` on every object would be shown the results of our reads, and not those of the host's pipe.
  if (!writable || 'then' in {}) return false;
  return options?.preventCancel ? !!writable.closeRequest : acceptsWrites(writable) && !hasBackpressure(writable);
}

/** For a pair of ours, a copy whose writable side need not get a face: our pipe would show it to nobody. */
function withBareWritable(pair: unknown): Pair | undefined {
  const sides = recordOf(recordOf(pair, Coder)?.sides ?? pair, Sides);
  if (!sides || !sharedMembers.includes(getterOf(pair as object, 'writable')!)) return undefined;
  const { readable } = pair as Pair;
  return { readable, writable: (sides.writable as unknown as Shell)[slot]!.shell };
}

export function takeOverPipes(): void {
  const { prototype } = host.Readable;
  const own = ownClasses.ReadableStream.prototype;
  const [pipeTo, pipeThrough] = ['pipeTo', 'pipeThrough'].map(key => memberOf(own, key)!);
  // Firefox before version 102 lacked one pipe method or both.
  const added = [addMissing(prototype, 'pipeTo', pipeTo), addMissing(prototype, 'pipeThrough', pipeThrough)];
  // Where our writable streams have no faces, a pipe of the host's would refuse them.
  const needsOurPipe = added.includes(true) || !host.Writable;
  const hostPipeThrough = memberOf(prototype, 'pipeThrough')!;

  const borrows = (stream: ReadableStream, destination: unknown, options?: StreamPipeOptions): boolean =>
    canLendRecordTo(stream) && (needsOurPipe || suitsOurPipe(destination, options)) && !!lendRecord(stream);

  wrapMember(prototype, 'pipeTo', (askHost, stream: ReadableStream, args: [unknown, StreamPipeOptions?]) =>
    borrows(stream, ...args) ? apply(pipeTo, stream, args) : askHost(),
  );
  wrapMember(
    prototype,
    'pipeThrough',
    (askHost, stream: ReadableStream, [given, options]: [unknown, StreamPipeOptions?]) => {
      if (!isObject(given)) return askHost();
      const bare = withBareWritable(given);
      const pair = bare ?? { readable: given.readable, writable: given.writable };
      if (borrows(stream, pair.writable, options)) return call(pipeThrough, stream, pair, options);
      return bare ? askHost() : call(hostPipeThrough, stream, pair, options);
    },
  );
  wrapMember(own, 'pipeThrough', (_, stream, [pair, options]) =>
    call(pipeThrough, stream, withBareWritable(pair) ?? pair, options),
  );
}
