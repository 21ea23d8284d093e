// The script tag that always replaces. A host with complete streams takes them in more places than the default script
// needs to know of, because that script keeps such a host's classes.

import { mirrorWritable } from '../interop/mirror-writable';
import { recordOf } from '../webidl/interface';
import { type Dictionary, globalObject } from '../webidl/intrinsics';
import { slot } from '../webidl/slot';
import { Writable } from '../writable/stream';
import { routeLockConstructor } from './readable-routing';
import { isReplaced, replace } from './replace';
import { type Router, route } from './routing';
import { bridgeRuntimes } from './runtimes';
import { addTextStreams } from './text-streams';
import { bridgeTransfers } from './transfers';

function routeWritables(): Router | undefined {
  const Own = globalObject.WritableStream as Dictionary;
  if (!Own[slot]) return;
  const isOwn = (value: unknown): unknown => recordOf(value, Writable);
  routeLockConstructor('WritableStreamDefaultWriter', isOwn, 'getWriter');
  return route(Own as never, Own[slot] as never, isOwn, 'getWriter', (Class, stream: WritableStream) =>
    mirrorWritable(Class, stream.getWriter()),
  );
}

if (!isReplaced()) {
  const readables = replace();
  const writables = routeWritables();
  if (readables && writables) {
    const toHost = <T>(value: T): T => writables.toHost(readables.toHost(value));
    bridgeTransfers(toHost);
    bridgeRuntimes(toHost);
  }
}
addTextStreams();
