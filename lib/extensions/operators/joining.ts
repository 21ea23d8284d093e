// What merge() and concat() share.

import type { Untyped } from '../../types';
import { type Implementation, checkReadable, ignore, readableSideOf } from '../streams';
import type { AnyReadable } from '../types';
import type { Consumer, Feed } from './inlet';
import { streamOf } from './relay';

/** With no source to take a class from, the host's serves. Importing millrace's would put the core in every bundle. */
function hostImplementation(name: string): Implementation {
  if (typeof ReadableStream === 'function') return ReadableStream as Untyped;
  throw new TypeError(`${name}() needs a source where the host has no ReadableStream; from([]) makes an empty one`);
}

/** Checks every source before any is locked, and returns a stream of the first one's implementation. */
export function join(
  name: string,
  given: unknown[],
  JoinedFeed: new (sources: AnyReadable[], consumer: Consumer) => Feed<unknown>,
): AnyReadable {
  const sources = given.map(readableSideOf) as AnyReadable[];
  const [Stream] = sources.map((source, index) => checkReadable(source, `Source ${index + 1} of ${name}()`));
  if (new Set(sources).size < sources.length) {
    throw new TypeError(`${name}() was given one stream twice; broadcast() makes two of it`);
  }
  return streamOf(Stream ?? hostImplementation(name), consumer => new JoinedFeed(sources, consumer));
}

/** Settles once every cancel has, with the first failure if there was one. */
export function cancelAll(feeds: Iterable<Feed<unknown>>, reason: unknown): Promise<unknown> {
  const cancels = Array.from(feeds, feed => feed.cancel(reason));
  return Promise.all(cancels.map(cancel => cancel?.catch(ignore))).then(() => Promise.all(cancels));
}
