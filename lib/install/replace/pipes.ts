// A pipe from one of the host's streams to one of ours is ours, which spares the host's half of the destination.

import { ownWritable } from '../../classes/piping';
import { isObject } from '../../webidl/intrinsics';
import { acceptsWrites, hasBackpressure } from '../../writable/stream';
import { ownClasses } from '../classes';
import { addMissing, apply, memberOf, wrapMember } from '../patch';
import { host } from './host';
import { HostSource } from './host-source';

type PipeArguments = [target: unknown, options?: StreamPipeOptions];

function canLendRecordTo(stream: ReadableStream): boolean {
  try {
    return !host.readables.locked(stream) && Object.isExtensible(stream);
  } catch {
    // The host has its own error for what is not a stream.
    return false;
  }
}

/** Our pipe reads a chunk at once and cannot give one back, so it suits only a source that will be used up. */
function suitsOurPipe(destination: unknown, options: StreamPipeOptions | undefined): boolean {
  const writable = ownWritable(destination);
  return !!writable && acceptsWrites(writable) && !hasBackpressure(writable) && !options?.preventCancel;
}

export function pipeFromHostStreams(): void {
  const { prototype } = host.Readable;
  for (const key of ['pipeTo', 'pipeThrough']) {
    const ourPipe = memberOf(ownClasses.ReadableStream.prototype, key)!;
    // Firefox before version 100 had no pipes.
    const hasNoPipe = addMissing(prototype, key, ourPipe);
    wrapMember(prototype, key, (hostPipe, stream: ReadableStream, args: PipeArguments) => {
      const [target, options] = args;
      const destination = key === 'pipeTo' || !isObject(target) ? target : target.writable;
      if (!canLendRecordTo(stream) || !(hasNoPipe || suitsOurPipe(destination, options))) return hostPipe();
      new HostSource(stream, false);
      return apply(ourPipe, stream, args);
    });
  }
}
