// In workerd, timers and I/O belong to one HTTP request. A request's timers end with it, one that waits only for
// another's is killed as hung, and code that runs from another's timer may not touch its own body. So a shared
// scheduler keeps no shared list there.

import { tick } from '../../webidl/promises';
import { checkFunction } from '../arguments';
import { callAsTask } from './host';
import type { Withdraw } from './types';

/** Calls back once `mayRun` agrees. That is asked a microtask from now, and then after each further `wait`. */
export function waitInOwnRequest(
  callback: () => void,
  wait: (callback: () => void) => Withdraw,
  mayRun: (waits: number) => boolean,
): Withdraw {
  checkFunction(callback, 'The callback');
  let isWithdrawn = false;
  let withdraw: Withdraw | undefined;
  const attempt = (waits: number): void => {
    if (isWithdrawn) return;
    if (mayRun(waits)) callAsTask(callback);
    else withdraw = wait(() => attempt(waits + 1));
  };
  tick(() => attempt(0));
  return () => {
    isWithdrawn = true;
    withdraw?.();
  };
}
