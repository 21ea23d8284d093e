// A Firefox extension's content script sees the page's stream classes, which may not look at the script's objects: not
// at a source, nor at a chunk. With Manifest V2 it also has a fetch() of its own, whose bodies are of a class that works.
// With V3 the faces have to be the page's, and what they are given is cloned for it.

import type { Untyped } from '../../types';
import { type Callback, type Dictionary, call, globalObject } from '../../webidl/intrinsics';
import { addIteration } from '../features/iteration';
import { CLASS_NAMES, hasWorkingClass } from '../host-classes';
import { type Constructor, apply, define, prototypeOf, wrapConstructor, wrapMember } from '../patch';
import { acceptPageStreams } from './page-streams';

const { cloneInto, window: page } = globalObject as { cloneInto?: Untyped; window: Record<string, Constructor> };

/** One object of each readable class that belongs to the script, since that is the only way to those classes. */
function ownSpecimens(): object[] {
  const Readable = new Response('').body?.constructor as typeof ReadableStream;
  if (!(Readable instanceof Function)) return [];
  const controllers: object[] = [];
  const start = (controller: object): void => void controllers.push(controller);
  const stream = new Readable({ start });
  const byobReader = new Readable({ type: 'bytes', start }).getReader({ mode: 'byob' });
  byobReader.read(new Uint8Array(1));
  return [
    stream,
    stream.getReader(),
    byobReader,
    ...controllers,
    (controllers[1] as ReadableByteStreamController).byobRequest!,
  ];
}

/** The page's iterators cannot be used from here. */
function iteratePageStreams(): void {
  const { prototype } = page.ReadableStream;
  const members: Dictionary = { getReader: prototype.getReader };
  addIteration(members);
  for (const key of ['values', Symbol.asyncIterator]) define(prototype, key, members.values);
}

/** Has a method of the page's get bytes that it may read. */
function cloneBytesFor(className: string, key: string): void {
  const { prototype } = page[className];
  const method = prototype[key] as Callback;
  wrapMember(prototype, key, (askHost, receiver, [bytes, ...rest]) => {
    const isOurBytes = bytes instanceof ArrayBuffer || (ArrayBuffer.isView(bytes) && bytes instanceof Object);
    return isOurBytes ? call(method, receiver, cloneInto(bytes, page), ...rest) : askHost();
  });
}

/** A source that the page may call, and whose promises it may follow. */
function sourceForPage(source: Dictionary = {}): object {
  const members: Dictionary = { type: source.type };
  for (const key of ['start', 'pull', 'cancel']) {
    if (!source[key]) continue;
    members[key] = (...args: unknown[]) => {
      const result = apply<Untyped>(source[key] as Callback, source, args);
      return result && new page.Promise((resolve: Callback, reject: Callback) => result.then(() => resolve(), reject));
    };
  }
  return cloneInto(members, page, { cloneFunctions: true });
}

function useOwnClasses(specimens: object[]): void {
  for (const { constructor } of specimens) define(globalObject, constructor.name, constructor);
  acceptPageStreams(page.ReadableStream, globalObject.ReadableStream as Constructor);
  wrapMember(prototypeOf('Blob'), 'stream', (_, blob: Blob) => new Response(blob).body);
}

function usePageClasses(): void {
  cloneBytesFor('ReadableStreamDefaultController', 'enqueue');
  cloneBytesFor('ReadableByteStreamController', 'enqueue');
  cloneBytesFor('ReadableStreamBYOBReader', 'read');
  wrapConstructor(
    'ReadableStream',
    ([source, strategy], Page) => new Page(sourceForPage(source as Dictionary), strategy),
  );
}

/** Leaves a content script only classes that work there. Does nothing anywhere else. */
export function prepareContentScript(): void {
  if (!cloneInto || !page?.WritableStream || hasWorkingClass('WritableStream')) return;
  const specimens = ownSpecimens();
  iteratePageStreams();
  // For the page's sinks, such as a CompressionStream's.
  cloneBytesFor('WritableStreamDefaultWriter', 'write');
  for (const name of [...CLASS_NAMES, 'TextEncoderStream', 'TextDecoderStream']) {
    if (!name.startsWith('Readable')) define(globalObject, name, undefined);
  }
  if (specimens.length) useOwnClasses(specimens);
  else usePageClasses();
}
