import { globalObject } from '../../webidl/intrinsics';
import type { Constructor } from '../patch';

/** One of Node's modules, without a `require` for bundlers to trip over. */
export function builtinModule(name: string): Record<string, Constructor> | undefined {
  try {
    return (globalObject.process as { getBuiltinModule?(name: string): never } | undefined)?.getBuiltinModule?.(name);
  } catch {
    // An imitation of `process`, such as that of Next.js's Edge runtime, may throw.
    return undefined;
  }
}
