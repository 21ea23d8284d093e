import { define, global } from './global.js';

/** Features that the tests themselves use. Added after the implementation has looked at its host. */
export function shimForTests(): void {
  const clone = global.structuredClone;
  if (!('transfer' in ArrayBuffer.prototype) && clone) {
    define(ArrayBuffer.prototype, 'transfer', function (this: ArrayBuffer) {
      return clone(this, { transfer: [this] });
    });
  }
  if (!global.console) define(global, 'console', { log: global.print, warn: global.print, error: global.print });
  if (!('withResolvers' in Promise)) {
    define(Promise, 'withResolvers', () => {
      let resolve, reject;
      const promise = new Promise((...functions) => ([resolve, reject] = functions));
      return { promise, resolve, reject };
    });
  }
}

const MICROTASKS_PER_TASK = 2000;

/**
 * Timers for a shell that has none. The tests use a timer to mean "once the microtasks have run out", which
 * testharness.js's own stand-in does not wait for. These run in virtual time, each after a long chain of microtasks.
 */
export function shimTimers(): void {
  const resolved = Promise.resolve();
  const soon = resolved.then.bind(resolved);
  let timers: { id: number; due: number; callback: () => void }[] = [];
  let now = 0;
  let lastId = 0;
  let remaining = 0;

  function tick(): void {
    if (--remaining > 0) return void soon(tick);
    const timer = timers.sort((a, b) => a.due - b.due || a.id - b.id).shift();
    if (!timer) return;
    wait();
    now = timer.due;
    try {
      timer.callback();
    } catch (error) {
      global.millraceKit.uncaught(error);
    }
  }
  function wait(): void {
    if (remaining === 0) soon(tick);
    remaining = MICROTASKS_PER_TASK;
  }

  define(global, 'setTimeout', (callback: () => void, ms = 0) => {
    timers.push({ id: ++lastId, due: now + ms, callback });
    wait();
    return lastId;
  });
  define(global, 'clearTimeout', (id: number) => void (timers = timers.filter(timer => timer.id !== id)));
}
