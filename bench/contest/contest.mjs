// Contenders take short turns at a task, so that a slow spell of the machine falls on all of them alike.

import { BROWSERS, missingBrowser, serve } from 'millrace-conformance/browsers';
import { missingRuntime } from '../runtimes.mjs';
import { browserHost } from './browser-host.mjs';
import { processHost } from './process-host.mjs';
import { turnsAt } from './turn.mjs';

const MILLISECONDS_TO_LOAD = 60_000;
const WARM_UP_ROUNDS = 2;
const HUNG = { broken: 'hung' };

function within(milliseconds, answer) {
  let timer;
  const late = new Promise(resolve => (timer = setTimeout(resolve, milliseconds, HUNG)));
  return Promise.race([answer, late]).finally(() => clearTimeout(timer));
}

/** Rotated and, in every other round, reversed: no contender keeps its place, or always follows the same one. */
export function orderOfRound(contenders, round) {
  const first = Math.floor(round / 2) % contenders.length;
  const rotated = [...contenders.slice(first), ...contenders.slice(0, first)];
  return round % 2 ? rotated.reverse() : rotated;
}

/** Loads the task in a new process or page. The player's `cell` is undefined if the task cannot run there at all. */
async function enter(host, task, { name, script, module, input }) {
  const load = {
    script: script && host.urlOfFile(script),
    module: module && host.urlOfFile(module),
    task: host.urlOfTask(task.file),
    input: { ...task.input, ...input, origin: host.origin },
  };
  const guest = await host.admit(name, task.name);
  const { broken, isUnsupported, port } = await within(MILLISECONDS_TO_LOAD, guest.ask({ load }));
  const client = port && task.client(port);
  const takeClientTurn = client && turnsAt(client);
  return {
    name,
    cell: isUnsupported ? undefined : broken ? { broken } : { times: [] },
    takeTurn: client
      ? milliseconds =>
          takeClientTurn(milliseconds).then(
            time => ({ time }),
            error => ({ broken: error.message }),
          )
      : milliseconds => guest.ask({ milliseconds }),
    leave() {
      client?.close();
      return guest.leave({ isStuck: this.cell?.broken === HUNG.broken });
    },
  };
}

async function playTask(host, task, { rounds, milliseconds, warmUp, timeout }) {
  const players = await Promise.all(task.contenders.map(contender => enter(host, task, contender)));
  try {
    for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
      const isWarmUp = round < WARM_UP_ROUNDS;
      const length = isWarmUp ? warmUp / WARM_UP_ROUNDS : milliseconds;
      for (const player of orderOfRound(players, round).filter(({ cell }) => cell?.times)) {
        const { time, broken } = await within(length + timeout, player.takeTurn(length));
        if (time === undefined) player.cell = { broken: broken || 'threw' };
        else if (!isWarmUp) player.cell.times.push(Number(time.toPrecision(4)));
      }
    }
  } finally {
    await Promise.all(players.map(player => player.leave()));
  }
  return Object.fromEntries(players.filter(({ cell }) => cell).map(({ name, cell }) => [name, cell]));
}

async function openHost(runtime, options) {
  if (BROWSERS.includes(runtime)) return browserHost(runtime, options);
  const host = await processHost(runtime, options);
  const server = await serve({ handle: (request, response, url) => options.routes?.(url.pathname, response) });
  return { ...host, ...server };
}

/**
 * Plays `tasksOn(runtime)` on each runtime, and returns `{ [runtime]: { label, rows } }`. A row is `{ name, cells }`,
 * and a contender's cell is `{ times }`, the milliseconds of a run in each round, or `{ broken }`, the reason.
 *
 * A task is `{ name, file, input, contenders }`. Its file exports `prepare(input, module)`, which returns what
 * `turnsAt` takes, or `{ isUnsupported: true }`, or the `{ port }` of a server for the task's `client(port)` to load.
 * A contender is `{ name, script, module, input }`: a script to run first, or a module to give to `prepare`.
 */
export async function holdContest(tasksOn, options) {
  const results = {};
  for (const runtime of options.runtimes) {
    const missing = BROWSERS.includes(runtime) ? missingBrowser(runtime) : missingRuntime(runtime);
    if (missing) {
      console.error(`SKIPPED: ${missing}`);
      continue;
    }
    const tasks = tasksOn(runtime).filter(({ name, contenders }) => options.filter.test(name) && contenders.length);
    if (!tasks.length) continue;
    const host = await openHost(runtime, options);
    try {
      const rows = [];
      for (const task of tasks) {
        options.onTask?.(`${host.label}: ${task.name}`);
        rows.push({ name: task.name, cells: await playTask(host, task, options) });
      }
      results[runtime] = { label: host.label, rows };
    } finally {
      await host.close();
    }
  }
  return results;
}
