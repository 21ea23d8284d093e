import { missingFeatures } from '../../features';
import type { Abilities } from '../protocol';

function canTransfer(): boolean {
  try {
    const stream = new ReadableStream();
    return structuredClone(stream, { transfer: [stream] }) instanceof ReadableStream;
  } catch {
    return false;
  }
}

export const abilities = (): Abilities => ({
  missingFeatures: missingFeatures(globalThis),
  canTransfer: canTransfer(),
});
