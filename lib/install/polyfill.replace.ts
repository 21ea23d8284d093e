// The script tag that always replaces. A host with complete streams takes them in more places than the default script
// needs to know of, because that script keeps such a host's classes.

import { mirrorWritable } from '../interop/mirror-writable';
import { ReadableStream as OwnReadable, WritableStream as OwnWritable } from '../ponyfill';
import type { Dictionary } from '../webidl/intrinsics';
import { slot } from '../webidl/slot';
import type { Constructor } from './patch';
import { isReplaced, replace } from './replace';
import { type Router, route } from './routing';
import { bridgeRuntimes, forwardInternalSlots, pipeToSuccessors, satisfyLoadedFetch } from './runtimes';
import { addTextStreams } from './text-streams';
import { bridgeTransfers } from './transfers';
import { toHostTransform } from './transform-routing';

const hostClassOf = (Own: object): Constructor => (Own as Dictionary)[slot] as Constructor;

if (!isReplaced()) {
  const readables = replace();
  const [HostReadable, HostWritable] = [OwnReadable, OwnWritable].map(hostClassOf);
  if (readables && HostWritable) {
    const writables: Router = route(OwnWritable as never, HostWritable, 'getWriter', (Class, stream: WritableStream) =>
      mirrorWritable(Class, writables.callDirectly(stream, 'getWriter', [])),
    );
    const toHost = <T>(value: T): T => toHostTransform(writables.toHost(readables.toHost(value)));
    bridgeTransfers(toHost);
    bridgeRuntimes(toHost);
    forwardInternalSlots(OwnReadable.prototype, HostReadable, toHost);
    forwardInternalSlots(OwnWritable.prototype, HostWritable, toHost);
    pipeToSuccessors(OwnReadable as never);
    pipeToSuccessors(HostReadable);
    satisfyLoadedFetch(OwnReadable as never, HostReadable);
  }
}
addTextStreams();
