import { type Deferred, defer, adopt, tick } from '../webidl/promises';

// A pull, close or cancel passes synchronously through every level of nested tees or from() streams. Past this depth it
// carries on in a microtask, where the Standard's steps would soon overflow the stack.
const MAX_DEPTH = 100;
let depth = 0;

export function nest(steps: () => void): void {
  if (depth >= MAX_DEPTH) {
    tick(steps);
    return;
  }
  depth++;
  try {
    steps();
  } finally {
    depth--;
  }
}

/** `nest` for steps that return an internal promise. */
export function nestPromise(steps: () => Promise<unknown>): Promise<unknown> {
  let result: Promise<unknown> | undefined;
  let deferred: Deferred<unknown> | undefined = undefined;
  nest(() => {
    result = steps();
    if (deferred) adopt(deferred, result);
  });
  return result ?? (deferred = defer<unknown>()).promise;
}
