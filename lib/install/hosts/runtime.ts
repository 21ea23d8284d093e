// Whose streams these are, for the differences that no trial shows. `process` says nothing of that: workerd, Electron's
// pages and bundlers all imitate Node's.

import { globalObject } from '../../webidl/intrinsics';
import type { Constructor } from '../patch';

export { hasWorkerdStreams } from '../../foreign/bytes';
export { hasBunStreams, hasWebKitStreams } from '../../foreign/weak';

export function hasNodeStreams(): boolean {
  try {
    const stream = new (globalObject.ReadableStream as Constructor)();
    return Object.getOwnPropertySymbols(stream).some(key => String(key) === 'Symbol(kState)');
  } catch {
    return false;
  }
}
