import { getPrototypeOf } from './intrinsics';

/**
 * %AsyncIteratorPrototype%, which only syntax can reach. Where a transpiler has rewritten the generator this is some
 * other object, or null, so it is checked before use and never written to. The ES5 bundles leave this file out.
 */
export const presumedAsyncIteratorPrototype: object | null = getPrototypeOf(
  getPrototypeOf(async function* () {}.prototype),
);
