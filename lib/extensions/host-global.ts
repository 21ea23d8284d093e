import type { Untyped } from '../types';

/** A global that only some hosts have. Naming it in the code would make bundlers add a shim for it, or warn of it. */
export function hostGlobal(name: string): Untyped {
  return typeof globalThis === 'object' ? (globalThis as Untyped)[name] : undefined;
}

/** One of Node's modules, which importing would put in every bundle. Undefined on other hosts. */
export function nodeModule(name: string): Untyped {
  try {
    return hostGlobal('process')?.getBuiltinModule?.(`node:${name}`);
  } catch {
    // A sandbox may define the method only to throw.
    return undefined;
  }
}
