// Whether the host's classes are kept and repaired, or replaced. The loader asks too, so nothing here needs the core.

import { noop } from '../webidl/intrinsics';
import { lacksReadMin } from './features/read-min';
import { hasEveryClass } from './host-classes';
import { canPatch } from './patch';

/** Throws in Chrome before 105 and Node before 18.9, which refuse where the Standard rejects the read. */
function releaseDuringRead(): void {
  const reader = new ReadableStream().getReader();
  reader.read().catch(noop);
  reader.releaseLock();
}

/** A writable controller has no `signal` in Chrome before 98, Safari before 16.4 and Bun before 1.4. */
function hasSignal(): boolean {
  let signal: unknown;
  new WritableStream({ start: controller => void ({ signal } = controller) });
  return !!signal;
}

/** workerd's streams pull inside their constructor, and depart from the Standard in many ways besides. */
function pullsTooSoon(): boolean {
  let hasPulled = false;
  new ReadableStream({ pull: () => void (hasPulled = true) });
  return hasPulled;
}

/** Whether all that the host's classes lack can be added to them exactly. */
export function canKeepClasses(): boolean {
  try {
    if (!canPatch || !hasEveryClass() || lacksReadMin() || pullsTooSoon()) return false;
    releaseDuringRead();
    // Without the class, ours would have no signal either.
    return typeof AbortController !== 'function' || hasSignal();
  } catch {
    return false;
  }
}
