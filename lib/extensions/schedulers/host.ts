// The host's clock and timers. They are looked up at each use, so that fake timers work whenever they are installed.

import { hostGlobal } from '../host-global';
import type { Withdraw } from './types';

export function now(): number {
  const clock = typeof performance === 'object' ? performance : undefined;
  return typeof clock?.now === 'function' ? clock.now() : Date.now();
}

export function startTimer(callback: () => void, delay?: number): Withdraw {
  const timer = setTimeout(callback, delay);
  return () => clearTimeout(timer);
}

/** For `requestAnimationFrame` and `requestIdleCallback`, whose shims often come without the function that cancels. */
export function requestFromHost<Given>(
  request: (callback: (given: Given) => void) => unknown,
  cancelName: string,
  callback: (given: Given) => void,
): Withdraw {
  let isWithdrawn = false;
  const handle = request(given => isWithdrawn || callback(given));
  return () => {
    isWithdrawn = true;
    hostGlobal(cancelName)?.(handle);
  };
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
