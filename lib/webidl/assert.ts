/** One of the Standard's asserts. Only the debug build keeps its calls. */
export function assert(condition: unknown): asserts condition {
  if (!condition) throw new Error('millrace: an internal invariant is broken; please report this');
}
