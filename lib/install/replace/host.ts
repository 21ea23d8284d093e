// The host's own classes and their members, as they were before we or a program changed them.

import { type Callback, type Dictionary, globalObject, uncurry } from '../../webidl/intrinsics';
import { slot } from '../../webidl/slot';
import { hasByteStreams } from '../../foreign/bytes';
import type { ReaderMembers } from '../../foreign/reader';
import { type ClassName, ownClasses } from '../classes';
import { DEFAULT_MODE } from '../features/bare';
import { hasBunStreams, hasNodeStreams, hasWorkerdStreams } from '../hosts/runtime';
import { type Constructor, apply, memberOf, prototypeOf } from '../patch';

/** An interface's getters and methods, as functions that take their receiver first. */
type Members<T> = {
  [Key in keyof T]: T[Key] extends (...args: infer Args) => infer Result
    ? (self: T, ...args: Args) => Result
    : (self: T) => T[Key];
};

function membersOf<T>(name: ClassName): Members<T> {
  const members: Dictionary = {};
  for (const key of Object.keys(ownClasses[name].prototype)) {
    // Old hosts have readers and controllers without exposing their classes, which therefore stay unchanged.
    const byName = (self: Dictionary, ...args: unknown[]): unknown =>
      typeof self[key] === 'function' ? apply(self[key] as Callback, self, args) : self[key];
    const member = memberOf(prototypeOf(name), key);
    members[key] = member ? uncurry(member) : byName;
  }
  return members as Members<T>;
}

/** Node and Deno know their streams by a property, which a Proxy passes on. */
function acceptsProxies(): boolean {
  try {
    return !new Proxy(new ReadableStream(), {}).locked;
  } catch {
    return false;
  }
}

function describeHost() {
  const Transform = globalObject.TransformStream as (Constructor & Dictionary) | undefined;
  return {
    Readable: globalObject.ReadableStream as Constructor,
    Writable: globalObject.WritableStream as Constructor | undefined,
    // The default script may have run first, and put its own class in front.
    Transform: (Transform?.[slot] ?? Transform) as Constructor | undefined,
    isNode: hasNodeStreams(),
    isWorkerd: hasWorkerdStreams(),
    isBun: hasBunStreams(),
    acceptsProxies: acceptsProxies(),
    hasLockClasses: !!globalObject.ReadableStreamDefaultReader,
    hasBytes: hasByteStreams(ReadableStream),
    readables: membersOf<ReadableStream>('ReadableStream'),
    readers: membersOf<ReadableStreamDefaultReader>('ReadableStreamDefaultReader'),
    byobReaders: membersOf<ReadableStreamBYOBReader>('ReadableStreamBYOBReader') as ReaderMembers,
    chunkControllers: membersOf<ReadableByteStreamController>('ReadableStreamDefaultController'),
    byteControllers: membersOf<ReadableByteStreamController>('ReadableByteStreamController'),
    writables: membersOf<WritableStream>('WritableStream'),
    writers: membersOf<WritableStreamDefaultWriter>('WritableStreamDefaultWriter'),
    transforms: membersOf<TransformStream>('TransformStream'),
  };
}

export let host: ReturnType<typeof describeHost>;

export function lockOnHost(stream: ReadableStream): ReadableStreamDefaultReader {
  return host.readables.getReader(stream, DEFAULT_MODE) as ReadableStreamDefaultReader;
}

/** workerd refuses an infinite high-water mark. No queue reaches this one either. */
export function hostStrategy(highWaterMark: number, size?: Callback): object {
  return { highWaterMark: Math.min(highWaterMark, 2 ** 53 - 1), size };
}

/** Must be called before anything is changed. */
export function captureHost(): void {
  host = describeHost();
}
