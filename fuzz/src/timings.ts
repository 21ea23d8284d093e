/** Other ways for the oracle's microtasks to fall, to tell a race from a fault. */
import type { Probe } from './check';

const RANDOM_TIMINGS = 144;
const MOST_STALLS = 300;
/** Long enough for everything else to come to rest. */
const STALL_MICROTASKS = 200;

/** Repeatable delays. The timing number sets how many are not zero and how long they get. */
function delays(timing: number): () => number {
  const longest = [1, 3, 8, 24][timing % 4];
  const share = [1, 0.5, 0.15][timing % 3];
  let state = timing + 1;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return () => (next() < share ? Math.floor(next() * (longest + 1)) : 0);
}

export function* unpipedTimings(): Generator<Probe> {
  for (let timing = 0; timing < RANDOM_TIMINGS; timing++) yield { reactionDelay: delays(timing) };
}

/** Run each timing before asking for the next: how many there are depends on the runs. */
export function* pipedTimings(): Generator<Probe> {
  for (let timing = 0; timing < RANDOM_TIMINGS; timing++) {
    const delay = delays(timing);
    // A third of the timings slow only the pipes, a third only the rest, and a third both.
    const third = Math.floor((3 * timing) / RANDOM_TIMINGS);
    yield {
      pipeDelay: third === 1 ? undefined : delay,
      reactionDelay: third === 0 ? undefined : delay,
      pipeSeesAtOnce: timing % 5 < 2,
    };
  }
  // The oracle cannot go as fast as an optimised pipe, but stalling one step makes all the others fast beside it.
  for (let stalled = 0, steps = 1; stalled < Math.min(steps, MOST_STALLS); stalled++) {
    steps = 0;
    const delay = () => (steps++ === stalled ? STALL_MICROTASKS : 0);
    yield { pipeDelay: delay, reactionDelay: delay };
  }
}
