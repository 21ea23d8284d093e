import type { Untyped } from '../types';

/** A global that only some hosts have. Naming it in the code would make bundlers add a shim for it, or warn of it. */
export function hostGlobal(name: string): Untyped {
  return typeof globalThis === 'object' ? (globalThis as Untyped)[name] : undefined;
}
