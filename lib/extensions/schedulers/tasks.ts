// A task that lets timers and input run, from the quickest source that really does so. docs/scheduling.md lists the hosts.

import { tick } from '../../webidl/promises';
import { hostGlobal } from '../host-global';
import { isReactNative, isWorkerd, startTimer } from './host';
import type { Withdraw } from './types';

type TaskSource = (callback: () => void) => Withdraw;

/** Called from a microtask, Node's `process.nextTick` calls back once no microtask is left. */
export function nodesNextTick(): ((callback: () => void) => void) | undefined {
  const process = hostGlobal('process');
  return process?.versions?.node && typeof process.nextTick === 'function' ? process.nextTick : undefined;
}

/** A test set-up's MessageChannel may deliver nothing, so a timer runs beside `source` until that has once called back. */
function backedUntilProven(source: TaskSource): TaskSource {
  let isProven = false;
  return callback => {
    if (isProven) return source(callback);
    let withdrawMessage: Withdraw | undefined = undefined;
    const withdrawTimer = startTimer(() => {
      withdrawMessage?.();
      callback();
    });
    withdrawMessage = source(() => {
      isProven = true;
      withdrawTimer();
      callback();
    });
    return () => {
      withdrawTimer();
      withdrawMessage();
    };
  };
}

/** Undefined for a server's ports, which deliver one message after another while timers wait. */
function openMessageSource(Channel: typeof MessageChannel): TaskSource | undefined {
  const { port1, port2 } = new Channel();
  if ('unref' in (port1 as object) || hostGlobal('Deno')) return void port1.close();
  const callbacks = new Set<() => void>();
  const remove = (callback: () => void): void => {
    callbacks.delete(callback);
    // A port keeps some hosts alive for as long as it has a listener.
    if (!callbacks.size) port1.onmessage = null;
  };
  const runFirst = (): void => {
    const [callback] = callbacks;
    remove(callback);
    callback();
  };
  return backedUntilProven(callback => {
    callbacks.add(callback);
    port1.onmessage = runFirst;
    port2.postMessage(0);
    return () => remove(callback);
  });
}

let messages: { Channel: unknown; source: TaskSource | undefined } | undefined;

function messageSource(): TaskSource | undefined {
  const Channel = hostGlobal('MessageChannel');
  if (typeof Channel !== 'function') return undefined;
  if (!messages || messages.Channel !== Channel) messages = { Channel, source: openMessageSource(Channel) };
  return messages.source;
}

/**
 * Chromium queues the timers that have fallen due only when the current task ends, behind a message that it has posted,
 * so it takes a second message to get behind them.
 */
function twice(source: TaskSource): TaskSource {
  return callback => {
    let withdraw = source(() => (withdraw = source(callback)));
    return () => withdraw();
  };
}

function postImmediate(callback: () => void): Withdraw {
  const immediate = hostGlobal('setImmediate')(callback);
  return () => hostGlobal('clearImmediate')?.(immediate);
}

/** A shim built on microtasks or `process.nextTick` calls back ahead of one that is queued after it. A timer follows. */
function postChecked(source: TaskSource, callback: () => void): Withdraw {
  let hasYielded = false;
  let isWithdrawn = false;
  let withdrawTimer: Withdraw | undefined;
  const withdraw = source(() => {
    if (isWithdrawn) return;
    if (hasYielded) callback();
    else withdrawTimer = startTimer(callback);
  });
  tick(() => {
    const nextTick = nodesNextTick();
    if (nextTick) nextTick(() => (hasYielded = true));
    else hasYielded = true;
  });
  return () => {
    isWithdrawn = true;
    (withdrawTimer ?? withdraw)();
  };
}

function post(callback: () => void, isAfterTimers: boolean): Withdraw {
  if (isReactNative() || isWorkerd()) return startTimer(callback);
  try {
    // A page's setImmediate is a shim, such as core-js's, and at best one message.
    const message = messageSource();
    if (message) return postChecked(isAfterTimers ? twice(message) : message, callback);
    if (typeof hostGlobal('setImmediate') === 'function') return postChecked(postImmediate, callback);
  } catch {
    // A sandbox may define these only to throw.
  }
  return (isAfterTimers ? twice(startTimer) : startTimer)(callback);
}

/** Runs `callback` in a task of its own, without the minimum delay of a timer where the host allows. */
export function postTask(callback: () => void): Withdraw {
  return post(callback, false);
}

/** Like `postTask`, but after the timers that have fallen due. */
export function postTaskAfterTimers(callback: () => void): Withdraw {
  return post(callback, true);
}
