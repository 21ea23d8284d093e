// What merge() and concat() share.

import type { Segment } from '../segment/segment';
import type { Input } from '../segment/input';
import { streamOf } from '../segment/operator';
import { afterAll, checkReadable, globalImplementation, readableSideOf } from '../streams';
import type { AnyReadable } from '../types';

/** Checks every source before any is locked, and returns a stream of the first one's implementation. */
export function combine(
  name: string,
  given: unknown[],
  CombinedInput: new (sources: AnyReadable[], segment: Segment) => Input<unknown>,
): AnyReadable {
  const sources = given.map(readableSideOf) as AnyReadable[];
  const [Stream] = sources.map((source, index) => checkReadable(source, `Source ${index + 1} of ${name}()`));
  if (new Set(sources).size < sources.length) {
    throw new TypeError(`${name}() was given one stream twice; broadcast() makes two of it`);
  }
  return streamOf(
    Stream ?? globalImplementation(`${name}() needs a source`),
    segment => new CombinedInput(sources, segment),
  );
}

export function cancelAll(inputs: Iterable<Input<unknown>>, reason: unknown): Promise<unknown> {
  return afterAll(Array.from(inputs, input => input.cancel(reason)));
}
