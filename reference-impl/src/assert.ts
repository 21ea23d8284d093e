import { probe } from './probe';

class AssertionError extends Error {
  override name = 'AssertionError';
}

export function assert(condition: boolean): asserts condition {
  if (condition) return;
  const error = new AssertionError('An assertion of the Streams Standard does not hold');
  // A throw alone could be swallowed by a promise that is marked as handled.
  void Promise.reject(error);
  throw error;
}

/** Marks a case that the Standard's text does not cover. docs/fuzzing.md lists each by this name. */
export function gap(name: string): void {
  probe.onGap?.(name);
}

/** Stands in for an assertion that a valid program can violate. The steps carry on as written. */
export function droppedAssert(condition: boolean, name: string): void {
  if (!condition) gap(name);
}
