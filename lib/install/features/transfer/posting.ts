// The wrappers of postMessage() and structuredClone(). A call whose transfer list has no stream goes through unchanged.

import type { Untyped } from '../../../types';
import { type Callback, create, defineProperty, isObject } from '../../../webidl/intrinsics';
import { type Envelope, pack, unpack } from './envelope';
import type { Kind } from './test';

function isIterable(value: Untyped): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

/**
 * Changes `args` to send an envelope, if the transfer list calls for one. `args[index]` is that list if `isList`, and
 * otherwise the options.
 */
function packArguments(args: Untyped[], index: number, isList: boolean, lacking: Kind[], sendsPorts = true) {
  const given = isList ? args[index] : args[index]?.transfer;
  if (!isIterable(given)) return undefined;
  const setList = (list: unknown[]): void => {
    args[index] = isList ? list : create(args[index], { transfer: { value: list } });
  };
  const list = Array.isArray(given) ? given : Array.from(given);
  // An iterator can be read only once.
  if (list !== given) setList(list);
  const parcel = pack(args[0], list, lacking);
  if (!parcel) return undefined;
  const { envelope, others } = parcel;
  args[0] = sendsPorts ? envelope : { ...envelope, ports: [] };
  setList(sendsPorts ? [...others, ...envelope.ports] : others);
  return parcel;
}

/** For ports, workers and clients. The wrappers are methods, because a plain function could be constructed. */
export function wrapPost(original: Callback, lacking: Kind[]): Callback {
  return {
    post(...args: unknown[]): unknown {
      const parcel = packArguments(args, 1, isIterable(args[1]), lacking);
      const result = original.apply(this, args);
      parcel?.start();
      return result;
    },
  }.post;
}

/** A message's `source` is the window of the function that called the host, so this one leaves by a tail call. */
export function wrapWindowPost(original: Callback, lacking: Kind[]): Callback {
  return {
    post(...args: unknown[]): unknown {
      const parcel = packArguments(args, args.length > 2 ? 2 : 1, args.length > 2, lacking);
      // Nothing can run after that call. The host reads this last, and so only if it could serialize the rest.
      if (parcel) defineProperty(args[0], 'started', { get: parcel.start, enumerable: true });
      return original.apply(this, args);
    },
  }.post;
}

/** Tries the wrapper itself, since a program's own build may have taken away its strict mode or its tail call. */
export function hasTailCalls(): boolean {
  const depth = (): number => `${new Error().stack}`.split('\n').length;
  const once = wrapWindowPost(depth, []);
  const [plain, twice] = [once(), wrapWindowPost(once, [])()] as number[];
  // A stack that is cut short would hide the difference.
  return plain === twice && plain < [0].map(() => +(once() as number))[0];
}

/** The ports stay out of the clone, which may be a shim's. */
export function wrapClone(original: Callback, lacking: Kind[]): Callback {
  return {
    clone(...args: unknown[]): unknown {
      const parcel = packArguments(args, 1, false, lacking, false);
      const clone = original.apply(this, args);
      if (!parcel) return clone;
      parcel.start();
      const { ports } = parcel.envelope;
      return unpack({ ...(clone as Envelope), ports }, ports)!.data;
    },
  }.clone;
}
