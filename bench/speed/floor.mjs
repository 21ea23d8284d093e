import { valueAt } from './parts.mjs';

const resolved = Promise.resolve();

/**
 * The least work that a promise API could do for each chunk: `promises` handed to the program and awaited, and a
 * microtask for each of `callbacks`.
 */
export async function runFloor({ promises = 0, callbacks = 0 }, count) {
  let sum = 0;
  if (!promises) {
    await new Promise(done => {
      let steps = 0;
      const step = () => {
        if (steps % callbacks === 0) sum += valueAt(steps / callbacks);
        resolved.then(++steps < count * callbacks ? step : done);
      };
      step();
    });
    return sum;
  }
  const nothing = () => {};
  for (let index = 0; index < count; index++) {
    for (let left = callbacks; left > 0; left--) resolved.then(nothing);
    for (let left = promises; left > 1; left--) await resolved;
    sum += (await Promise.resolve({ done: false, value: valueAt(index) })).value;
  }
  return sum;
}
