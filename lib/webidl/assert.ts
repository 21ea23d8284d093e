/** One of the Standard's asserts. Calls are stripped from the published bundles, arguments included. */
export function assert(condition: unknown): asserts condition {
  if (__DEBUG__ && !condition) throw new Error('millrace: an internal invariant is broken; please report this');
}
