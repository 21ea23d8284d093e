// An endless stream of light chunks, read by turns through an IdleScheduler and a TimeSliceScheduler.

const WARM_UP_ROUNDS = 1;
const RUN_MILLISECONDS = 500;
/** Long enough for the input that a run has held up to arrive. */
const PAUSE_MILLISECONDS = 40;

/** Returns the chunks a second of each run, and how long each input waited, for both schedulers. */
export async function measureCell({ ReadableStream, extensions, schedulers, onInput }, { isFallback, rounds }) {
  const { requestIdleCallback } = globalThis;
  if (isFallback) globalThis.requestIdleCallback = undefined;
  else if (!requestIdleCallback) throw new Error('This host has no requestIdleCallback.');
  const inputs = [];
  onInput(sent => inputs.push({ sent, wait: performance.now() - sent }));

  async function run(scheduler, into) {
    let [next, count] = [0, 0];
    const source = new ReadableStream({ pull: controller => controller.enqueue(next++) });
    const reader = extensions.pipe(source, extensions.schedule(scheduler)).getReader();
    const start = performance.now();
    while (performance.now() - start < RUN_MILLISECONDS) {
      if ((await reader.read()).value !== count++) throw new Error('A chunk was lost or repeated.');
    }
    const end = performance.now();
    await reader.cancel();
    await new Promise(resolve => setTimeout(resolve, PAUSE_MILLISECONDS));
    into.rates.push((count * 1000) / (end - start));
    for (const { sent, wait } of inputs.splice(0)) if (sent >= start && sent <= end) into.inputWaits.push(wait);
  }

  const record = () => ({ rates: [], inputWaits: [] });
  const [idle, sliced, discarded] = [record(), record(), record()];
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    await run(new schedulers.IdleScheduler(), round < 0 ? discarded : idle);
    await run(new schedulers.TimeSliceScheduler(), round < 0 ? discarded : sliced);
  }
  globalThis.requestIdleCallback = requestIdleCallback;
  return { idle, sliced };
}
