// Runs in each host, on that host's own streams.

import { makeInput, waysWith } from './job.mjs';

const WARM_UP_ROUNDS = 5;
/** One run is too short for the clocks of Firefox and WebKit, which count whole milliseconds. */
const RUNS_A_SAMPLE = 4;
const GIVE_UP_MILLISECONDS = 10_000;
const STALL_RUNS = 20;

const nextTask = () => new Promise(resolve => setTimeout(resolve));

/** The milliseconds that one run takes, or Infinity if it was given up. */
async function time(way, { chunks, total }, runs) {
  await nextTask();
  const start = performance.now();
  for (let run = 0; run < runs; run++) {
    let [sum, batches, isLate] = [0, 0, false];
    await way(chunks, batch => {
      for (const { score } of batch) sum += score;
      if (++batches % 16 === 0) isLate = performance.now() - start > GIVE_UP_MILLISECONDS;
      return !isLate;
    });
    if (isLate) return Infinity;
    if (sum !== total) throw new Error('A way of doing the job gave the wrong rows.');
  }
  return (performance.now() - start) / runs;
}

/** Times the ways by turns, each round beginning with the next one, so that none always collects another's garbage. */
async function compare(ways, names, input, { rounds, warmUps, runs }) {
  const times = Object.fromEntries(names.map(name => [name, []]));
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const name of names.map((_, index) => names[(index + round) % names.length])) {
      if (!ways[name] || times[name] === 'gave up') continue;
      const milliseconds = await time(ways[name], input, name === 'loop' ? RUNS_A_SAMPLE : runs);
      if (milliseconds === Infinity) times[name] = 'gave up';
      else if (round >= warmUps) times[name].push(milliseconds);
    }
  }
  return times;
}

/** The longest that a chain of timers is kept waiting, during one long run. */
async function longestStall(way, { chunks, total }) {
  let [last, longest, timer] = [undefined, 0];
  const beat = () => {
    const now = performance.now();
    longest = Math.max(longest, now - (last ?? now));
    last = now;
    timer = setTimeout(beat);
  };
  beat();
  await time(way, { chunks: Array(STALL_RUNS).fill(chunks).flat(), total: total * STALL_RUNS }, 1);
  clearTimeout(timer);
  return Math.max(longest, performance.now() - last);
}

/** `modules` says where this host can import each library from. */
export async function measure(modules, rounds) {
  const libraries = {};
  for (const [name, url] of Object.entries(modules)) libraries[name] = await import(url);
  const [ways, input] = [waysWith(libraries), makeInput()];
  const quick = { rounds: rounds * 7, warmUps: WARM_UP_ROUNDS, runs: RUNS_A_SAMPLE };
  return {
    ours: await compare(ways, ['loop', 'stream', 'operators', 'slicedBatches', 'slicedRows'], input, quick),
    stall: await longestStall(ways.slicedRows, input),
    unscheduledStall: await longestStall(ways.operators, input),
    others: await compare(ways, ['loop', 'transform', 'transformStreams', 'theirs', 'nodeStream'], input, {
      rounds,
      warmUps: 1,
      runs: 1,
    }),
  };
}
