// The host's clock and timers. They are looked up at each use, so that fake timers work whenever they are installed.

import type { Withdraw } from './types';

export function now(): number {
  return typeof performance === 'object' ? performance.now() : Date.now();
}

export function startTimer(callback: () => void, delay?: number): Withdraw {
  const timer = setTimeout(callback, delay);
  return () => clearTimeout(timer);
}

/** What a callback throws is an uncaught exception, as from a timer, rather than an unhandled rejection. */
export function callAsTask(callback: () => void): void {
  try {
    callback();
  } catch (error) {
    startTimer(() => {
      throw error;
    });
  }
}

export function isWorkerd(): boolean {
  return typeof navigator === 'object' && navigator?.userAgent === 'Cloudflare-Workers';
}

export function isReactNative(): boolean {
  return typeof navigator === 'object' && navigator?.product === 'ReactNative';
}
