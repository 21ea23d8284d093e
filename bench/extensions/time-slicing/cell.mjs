// One CPU-heavy pipeline, run by turns without and with time slicing. Shared by Node and the browser.

const WARM_UP_ROUNDS = 1;
const RUN_MILLISECONDS = 400;
/** Browsers stretch shorter nested timers to this, which would count as waiting. */
const TIMER_MILLISECONDS = 4;
/** Long enough for the input that a run has held up to arrive. */
const PAUSE_MILLISECONDS = 40;

const sleep = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

function scramble(value, steps) {
  for (let step = 0; step < steps; step++) value = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d) + step;
  return value | 0;
}

/** The fastest of several tries, since a busy machine only ever slows one. */
function stepsPerMillisecond() {
  const steps = 2e6;
  let fastest = Infinity;
  for (let attempt = 0, value = 1; attempt < 12; attempt++) {
    const start = performance.now();
    value = scramble(value, steps);
    fastest = Math.min(fastest, performance.now() - start);
  }
  return steps / fastest;
}

/** Returns a function that stops the timers, once the one that is waiting has run. */
function watchTimers(waits) {
  let isWatching = true;
  const watching = (async () => {
    while (isWatching) {
      const due = performance.now() + TIMER_MILLISECONDS;
      await sleep(TIMER_MILLISECONDS);
      waits.push(Math.max(performance.now() - due, 0));
    }
  })();
  return () => ((isWatching = false), watching);
}

/**
 * `onInput` takes a listener, which it gives the time at which each input was sent, on the clock of `performance.now()`.
 * Returns the times of the runs, and how long each timer and input waited, for both ways of running.
 */
export async function measureCell({ ReadableStream, extensions, schedulers, onInput }, { chunkMilliseconds, rounds }) {
  const { map, pipe, schedule } = extensions;
  const steps = Math.round(stepsPerMillisecond() * chunkMilliseconds);
  const chunkCount = Math.round(RUN_MILLISECONDS / chunkMilliseconds);
  const checksums = new Set();
  const inputs = [];
  onInput(sent => inputs.push({ sent, wait: performance.now() - sent }));

  async function run(operators, into) {
    let next = 0;
    const pull = controller => (next < chunkCount ? controller.enqueue(next++) : controller.close());
    const stopTimers = watchTimers(into.timerWaits);
    const start = performance.now();
    const work = map(chunk => scramble(chunk, steps));
    const reader = pipe(new ReadableStream({ pull }), ...operators, work).getReader();
    let checksum = 0;
    for (let result; !(result = await reader.read()).done;) checksum = (checksum * 31 + result.value) | 0;
    const end = performance.now();
    await stopTimers();
    await sleep(PAUSE_MILLISECONDS);
    checksums.add(checksum);
    into.times.push(end - start);
    for (const { sent, wait } of inputs.splice(0)) if (sent >= start && sent <= end) into.inputWaits.push(wait);
  }

  const record = () => ({ times: [], timerWaits: [], inputWaits: [] });
  const [unscheduled, sliced, discarded] = [record(), record(), record()];
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    await run([], round < 0 ? discarded : unscheduled);
    await run([schedule(new schedulers.TimeSliceScheduler())], round < 0 ? discarded : sliced);
  }
  if (checksums.size !== 1) throw new Error('The runs did not all deliver the same chunks.');
  return { unscheduled, sliced };
}
