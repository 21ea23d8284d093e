// Within a slice of time a callback would run at once, and booking it costs more than a light chunk does. So the
// schedulers that work in slices let schedule() ask instead. The two are in different bundles, hence the shared symbol.

import type { Untyped } from '../../types';
import type { IScheduler } from './types';

export interface Shortcut {
  /** Whether the caller may go on now, as if a callback of its own had just been called. */
  mayContinue(): boolean;
}

const KEY = /* @__PURE__ */ Symbol.for('millrace.shortcut');

/** `schedule` is the method that the shortcut stands for. */
export function offerShortcut(scheduler: IScheduler, schedule: IScheduler['schedule'], shortcut: Shortcut): void {
  Object.defineProperty(scheduler, KEY, { value: { schedule, shortcut } });
}

/** Undefined if a subclass or a spy has taken the method's place, and so expects every call. */
export function shortcutOf(scheduler: IScheduler): Shortcut | undefined {
  const offer = (scheduler as Untyped)[KEY];
  return offer?.schedule === scheduler.schedule ? offer.shortcut : undefined;
}
