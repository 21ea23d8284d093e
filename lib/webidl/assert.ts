/** One of the Standard's asserts. The build strips each line that calls it, except in the debug build. */
export function assert(condition: unknown): asserts condition {
  if (!condition) throw new Error('millrace: an internal invariant is broken; please report this');
}
