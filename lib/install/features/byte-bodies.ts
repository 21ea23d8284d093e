// BYOB readers for the streams that the host makes. The Fetch and File API standards make theirs byte streams, which
// Bun and Deno do not, nor Chrome before 116 or Node before 21.7. And a host's own BYOB readers may ignore `min`.

import { givesBYOB } from '../../foreign/bytes';
import { Reader } from '../../readable/reader';
import { wrapBYOBReader } from '../../classes/readers';
import {
  defineProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  globalObject,
  isObject,
} from '../../webidl/intrinsics';
import { ownClasses } from '../classes';
import { hasNodeStreams } from '../hosts/runtime';
import { define, unsharedPrototypeOf, wrapConstructor, wrapMember } from '../patch';
import { isFace } from '../replace/faces';
import { host } from '../replace/host';
import { lendRecord } from '../replace/host-source';
import { lacksReadMin } from './read-min';

export function lacksByteBodies(): boolean {
  if (lacksReadMin() || (unsharedPrototypeOf('Blob')?.stream && !givesBYOB(() => new Blob(['.']).stream())))
    return true;
  // Merely naming Response would have Node load an HTTP client. Its bodies became byte streams before it had `min`.
  return !hasNodeStreams() && !!globalObject.Response && !givesBYOB(() => new Response('.').body!);
}

const hasOwnBody = (owner: unknown): boolean => !!getOwnPropertyDescriptor(owner, 'body')?.writable;

function bodiesAreFields(): boolean {
  try {
    return hasOwnBody(new Response('.'));
  } catch {
    return false;
  }
}

/** Collects the streams that should be byte streams, as the host hands them out. */
function watchBodies(): { bodies: WeakSet<object>; branches: WeakSet<object> } {
  const bodies = new WeakSet<object>();
  const branches = new WeakSet<object>();
  const note = (getStream: () => unknown): unknown => {
    const stream = getStream();
    // A body that a program gave is a byte stream only if the program made it one.
    if (isObject(stream) && !isFace(stream)) bodies.add(stream);
    return stream;
  };
  // A subclass may have a `body` of its own.
  const inheritedBody: PropertyDescriptor = {
    configurable: true,
    get() {
      return note(() => Reflect.get(getPrototypeOf(this), 'body', this));
    },
    set(value) {
      Reflect.set(getPrototypeOf(this), 'body', value, this);
    },
  };
  const watchOwner = (owner: unknown): object => {
    if (!hasOwnBody(owner)) return defineProperty(owner as object, 'body', inheritedBody);
    note(() => (owner as Body).body);
    return owner as object;
  };
  for (const name of ['Request', 'Response']) {
    const prototype = unsharedPrototypeOf(name);
    if (!prototype || ('body' in prototype ? wrapMember(prototype, 'body', note) : !bodiesAreFields())) continue;
    // Bun's getter cannot be changed, and happy-dom has none, so each instance is seen to by itself.
    wrapConstructor(name, (args, Original) => watchOwner(new Original(...args)));
    wrapMember(prototype, 'clone', clone => watchOwner(clone()));
    if (name === 'Response') wrapMember(globalObject, 'fetch', fetch => (fetch() as Promise<object>).then(watchOwner));
  }
  wrapMember(unsharedPrototypeOf('Blob'), 'stream', note);
  wrapMember(host.Readable.prototype, 'tee', (tee, stream: object) => {
    const pair = tee() as object[];
    if (bodies.has(stream) || branches.has(stream)) pair.forEach(branch => branches.add(branch));
    return pair;
  });
  return { bodies, branches };
}

export function addByteBodies(): void {
  const { bodies, branches } = watchBodies();
  const ignoresMin = lacksReadMin();
  const readBytes = (stream: ReadableStream, askHost: () => unknown): object => {
    let hostReader: ReadableStreamBYOBReader | undefined;
    try {
      hostReader = askHost() as ReadableStreamBYOBReader;
    } catch (error) {
      if (!(bodies.has(stream) || branches.has(stream)) || stream.locked) throw error;
    }
    if (hostReader && (!ignoresMin || isFace(stream) || !Object.isExtensible(stream))) return hostReader;
    hostReader?.releaseLock();
    // In Firefox 102 a BYOB read of a body's branch never learns of the end.
    const reading = hostReader && !branches.has(stream) ? 'byob' : 'bytes';
    return wrapBYOBReader(new Reader(lendRecord(stream, reading), true));
  };
  wrapMember(
    host.Readable.prototype,
    'getReader',
    (getReader, stream: ReadableStream, [options]: [{ mode?: string }?]) =>
      options?.mode === 'byob' ? readBytes(stream, getReader) : getReader(),
  );
  const name = 'ReadableStreamBYOBReader';
  if (!globalObject[name]) define(globalObject, name, ownClasses[name]);
  wrapConstructor(name, ([stream], Original) => readBytes(stream as ReadableStream, () => new Original(stream)));
}
