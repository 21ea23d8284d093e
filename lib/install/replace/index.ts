// Makes the global classes ours. Where the host has streams, each of ours has one of the host's for its public object, so
// the platform takes it everywhere. docs/architecture.md explains faces and halves.

import type { ReadableStream as OwnReadable } from '../../ponyfill';
import { globalObject } from '../../webidl/intrinsics';
import { followNode } from '../../webidl/node-habits';
import { slot } from '../../webidl/slot';
import { type ClassName, ownClasses } from '../classes';
import { CLASS_NAMES, hasWorkingClass } from '../host-classes';
import { keepBunsExtras } from '../hosts/bun';
import { prepareContentScript } from '../hosts/content-script';
import { standInForNodeStreams } from '../hosts/node';
import { keepBodiesAlive } from '../hosts/webkit';
import { keepWorkerdsExtras } from '../hosts/workerd';
import { type Constructor, canPatch, define, defineLike, wrapConstructor, wrapMember } from '../patch';
import { addByteBodies, lacksByteBodies } from '../features/byte-bodies';
import { addIteration } from '../features/iteration';
import { exposeReaderClass } from '../features/reader-class';
import { faceOf, faceOfLock } from './faces';
import { captureHost, host } from './host';
import { ownShell, shareMembers } from './members';
import { takeOverPipes } from './pipes';
import { swapRecord } from './set-up';
import { checkTransfers } from './transfers';
import { TransformHalf, showFaces } from './transform';

function construct(name: ClassName, args: unknown[], Host: Constructor): object {
  if (name === 'TransformStream') return new TransformHalf(args).face;
  const Own = ownClasses[name];
  if (name === 'ReadableStream' || name === 'WritableStream') return faceOf(new Own(args[0], args[1]));
  const isLock = /Reader|Writer/.test(name);
  if (!isLock) return new Own(args[0]);
  const stream = ownShell(args[0]);
  return stream ? faceOfLock(new Own(stream)) : new Host(...args);
}

function joinHost(): void {
  const Readable = ownClasses.ReadableStream as unknown as typeof OwnReadable;
  for (const name of CLASS_NAMES)
    if (globalObject[name] && !hasWorkingClass(name)) define(globalObject, name, undefined);
  exposeReaderClass();
  captureHost();
  const { prototype } = host.Readable;
  addIteration(prototype);
  if (lacksByteBodies()) addByteBodies();
  if (host.isNode) followNode();
  keepBodiesAlive();
  takeOverPipes();
  wrapMember(Readable.prototype, 'tee', tee => (tee() as object[]).map(faceOf));
  wrapMember(Readable.prototype, 'getReader', getReader => faceOfLock(getReader() as object));
  wrapMember(ownClasses.WritableStream.prototype, 'getWriter', getWriter => faceOfLock(getWriter() as object));
  showFaces(ownClasses.TransformStream.prototype);
  for (const name of CLASS_NAMES.filter(name => globalObject[name])) {
    shareMembers(name);
    wrapConstructor(name, (args, Host) => construct(name, args, Host));
  }
  defineLike(Readable, ReadableStream, 'from', (values: Iterable<unknown> & object) => faceOf(Readable.from(values)));
  checkTransfers();
  keepBunsExtras();
  keepWorkerdsExtras();
  for (const name of CLASS_NAMES) if (!globalObject[name]) define(globalObject, name, ownClasses[name]);
}

function standAlone(): void {
  standInForNodeStreams();
  for (const name of CLASS_NAMES) define(globalObject, name, ownClasses[name]);
}

/** Throws if the host does not allow it, so call it inside `atomically`. */
export function replace(): void {
  prepareContentScript();
  if (canPatch && hasWorkingClass('ReadableStream')) joinHost();
  else standAlone();
  // Also the mark by which a later script knows that it has nothing to do.
  define(globalObject.ReadableStream as object, slot, swapRecord);
}
