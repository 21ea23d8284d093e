// Lets two implementations' streams pass for one. When a stream is asked for something that only the other kind can do,
// a mirror of that kind takes its lock and succeeds it: from then on, the stream's methods act on the mirror.

import { type Callback, defineProperty, getOwnPropertyDescriptor } from '../webidl/intrinsics';
import { slot } from '../webidl/slot';
import { type Constructor, apply, canPatch } from './patch';

export interface Stream {
  locked: boolean;
}

/** Makes a stream of `Class` that stands for `stream`. */
export type MakeMirror = (Class: never, stream: never) => Stream;

/** The stream of the host's kind that stands for `stream`. Any other value is returned as it is. */
export type ToHost = <T>(stream: T) => T;

export interface Router {
  isHosts(value: unknown): value is ReadableStream;
  toHost: ToHost;
  /** Any locked stream gets the right error out of an implementation. It is the host's, unless `Class` is given. */
  lockedStream(Class?: Constructor): Stream;
  /** Calls a method of the stream itself, whatever has succeeded it. */
  callDirectly<T>(stream: object, key: string, args: unknown[]): T;
}

const { getOwnPropertyNames } = Object;
const successors = (canPatch && new WeakMap()) as WeakMap<object, Stream>;

export function latest<T>(stream: T): T {
  const successor = successors.get(stream as object);
  return successor ? latest(successor as T) : stream;
}

export function succeed<T extends object>(stream: object, mirror: T): T {
  successors.set(stream, mirror as T & Stream);
  return mirror;
}

/**
 * Gives both classes every member that either has. `lock` names the method that locks a stream. A repaired host passes
 * its class as both.
 */
export function route(Own: Constructor, Host: Constructor, lock: string, makeMirror: MakeMirror): Router {
  const ownMembers: Record<string, Callback | undefined> = {};
  const hostMembers: Record<string, Callback | undefined> = {};
  const isHosts = (value: unknown): value is ReadableStream => value instanceof Host && !(slot in value);
  const callDirectly = <T>(stream: object, key: string, args: unknown[]): T =>
    apply((isHosts(stream) ? hostMembers : ownMembers)[key] ?? hostMembers[key]!, stream, args);

  const lockedStream = (Class = Host): Stream => {
    const stream = new Class() as Stream;
    callDirectly(stream, lock, []);
    return stream;
  };
  const convert = (stream: Stream, Class: Constructor): Stream =>
    stream.locked ? lockedStream(Class) : succeed(stream, makeMirror(Class as never, stream as never));
  const toHost = <T>(value: T): T => {
    const stream = latest(value);
    return stream instanceof Own && slot in stream ? (convert(stream as never, Host) as T) : stream;
  };

  for (const key of getOwnPropertyNames(Own.prototype).concat(getOwnPropertyNames(Host.prototype))) {
    const own = getOwnPropertyDescriptor(Own.prototype, key);
    const host = getOwnPropertyDescriptor(Host.prototype, key);
    const descriptor = (own ?? host)!;
    const part = descriptor.get ? 'get' : 'value';
    // Every object has `constructor`, so that is passed over along with the members already done.
    if (key in ownMembers || typeof descriptor[part] !== 'function') continue;
    ownMembers[key] = own?.[part];
    // The host's pipes would refuse our writable streams.
    hostMembers[key] = Own !== Host && /^pipe/.test(key) ? undefined : host?.[part];
    descriptor[part] = new Proxy(descriptor[part] as Callback, {
      apply(_, thisValue, args) {
        let stream = latest(thisValue);
        if (!own) stream = toHost(stream);
        else if (!hostMembers[key] && isHosts(stream)) stream = convert(stream, Own);
        return callDirectly(stream, key, args);
      },
    });
    defineProperty(Own.prototype, key, descriptor);
    Reflect.defineProperty(Host.prototype, key, descriptor);
  }
  return { isHosts, toHost, lockedStream, callDirectly };
}
