import { delay } from '../../hosts/guest/check.mjs';

/**
 * WebKit has no function for it. Its options make every collection a full one that stops the page, and a large buffer
 * brings one on without being touched. The witnesses prove that it came.
 */
async function provokeCollection() {
  const witnesses = Array.from({ length: 8 }, () => new WeakRef({}));
  do {
    await delay(0);
    globalThis.ballast = [new ArrayBuffer(2 ** 27), Array(10_000).fill(0)];
    globalThis.ballast = undefined;
    await delay(0);
  } while (witnesses.every(witness => witness.deref()));
}

async function collectOnce() {
  // A WeakRef keeps its target until the task that used it is over.
  await delay(0);
  if (globalThis.gc) await globalThis.gc({ type: 'major', execution: 'async' });
  else if (globalThis.TestUtils) await globalThis.TestUtils.gc();
  else await provokeCollection();
  await delay(0);
}

let latest = Promise.resolve();
let waiting;

/** Resolves after a full collection that began after the call. Cases that run side by side share it. */
export function collect() {
  return (waiting ??= latest = latest.then(() => ((waiting = undefined), collectOnce())));
}
