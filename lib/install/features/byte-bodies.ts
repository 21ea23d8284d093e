// BYOB readers for the streams that the Fetch and File API standards make byte streams, on a host that does not.

import { givesBYOB } from '../../foreign/bytes';
import { Reader } from '../../readable/reader';
import { wrapBYOBReader } from '../../classes/readers';
import { defineProperty, getPrototypeOf, globalObject, isObject } from '../../webidl/intrinsics';
import { ownClasses } from '../classes';
import { hasNodeStreams } from '../hosts/runtime';
import { define, prototypeOf, wrapConstructor, wrapMember } from '../patch';
import { isFace } from '../replace/faces';
import { host } from '../replace/host';
import { lendRecord } from '../replace/host-source';

export function lacksByteBodies(): boolean {
  // Node's are byte streams, and merely naming Response there loads an HTTP client.
  return !hasNodeStreams() && !!globalObject.Response && !givesBYOB(() => new Response('.').body!);
}

/** Collects the streams that should be byte streams, as the host hands them out. */
function watchBodies(): WeakSet<object> {
  const bodies = new WeakSet<object>();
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
  const watchOwner = (owner: unknown): object => defineProperty(owner as object, 'body', inheritedBody);
  for (const name of ['Request', 'Response']) {
    const prototype = prototypeOf(name);
    if (!prototype || !('body' in prototype) || wrapMember(prototype, 'body', note)) continue;
    // Bun's getter cannot be changed, so each instance gets one of its own.
    wrapConstructor(name, (args, Original) => watchOwner(new Original(...args)));
    wrapMember(prototype, 'clone', clone => watchOwner(clone()));
    if (name === 'Response') wrapMember(globalObject, 'fetch', fetch => (fetch() as Promise<object>).then(watchOwner));
  }
  wrapMember(prototypeOf('Blob'), 'stream', note);
  wrapMember(host.Readable.prototype, 'tee', (tee, stream: object) => {
    const branches = tee() as object[];
    if (bodies.has(stream)) branches.forEach(branch => bodies.add(branch));
    return branches;
  });
  return bodies;
}

export function addByteBodies(): void {
  const bodies = watchBodies();
  const readBytes = (stream: ReadableStream, askHost: () => unknown): object => {
    try {
      return askHost() as object;
    } catch (error) {
      if (!bodies.has(stream) || stream.locked) throw error;
      return wrapBYOBReader(new Reader(lendRecord(stream, 'bytes'), true));
    }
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
