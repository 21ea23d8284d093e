// The host's clocks and tasks. They are looked up at each use, so that fake timers work whenever they are installed.

import { CallbackList } from './callback-list';
import type { Withdraw } from './types';

declare const setImmediate: ((callback: () => void) => unknown) | undefined;
declare const clearImmediate: (handle: unknown) => void;

export function now(): number {
  return typeof performance === 'object' ? performance.now() : Date.now();
}

export function startTimer(callback: () => void, delay?: number): Withdraw {
  const timer = setTimeout(callback, delay);
  return () => clearTimeout(timer);
}

let channel: MessageChannel | undefined;
let messageCallbacks: CallbackList | undefined;

function postMessageTask(callback: () => void): Withdraw {
  const { port1, port2 } = (channel ??= new MessageChannel());
  // A port keeps some hosts alive for as long as it has a listener.
  const callbacks = (messageCallbacks ??= new CallbackList(() => (port1.onmessage = null)));
  port1.onmessage = () => callbacks.take()?.();
  port2.postMessage(0);
  return callbacks.add(callback);
}

/** Runs `callback` in a task of its own, without the minimum delay of a timer where the host allows. */
export function postTask(callback: () => void): Withdraw {
  if (typeof setImmediate === 'function') {
    const immediate = setImmediate(callback);
    return () => clearImmediate(immediate);
  }
  return typeof MessageChannel === 'function' ? postMessageTask(callback) : startTimer(callback);
}

/**
 * Like `postTask`, but after the timers that have fallen due. Chromium queues those only when the current task ends,
 * behind a message that it has posted, so it takes a second message to get behind them.
 */
export function postTaskAfterTimers(callback: () => void): Withdraw {
  if (typeof setImmediate === 'function') return postTask(callback);
  let withdraw = postTask(() => (withdraw = postTask(callback)));
  return () => withdraw();
}
