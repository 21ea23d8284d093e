// What a contender's process or page does with the orders that it is sent.

import { turnsAt } from './turn.mjs';

let takeTurn;

/**
 * `{ load }` runs the contender's script, and only then imports the task and the libraries that it uses.
 * `{ milliseconds }` asks for a turn.
 */
export async function obey({ load, milliseconds }, runScript) {
  try {
    if (!load) return { time: await takeTurn(milliseconds) };
    if (load.script) await runScript(load.script);
    const { prepare } = await import(load.task);
    const task = await prepare(load.input, load.module && (await import(load.module)));
    if (!task.run) return task;
    takeTurn = turnsAt(task);
    return {};
  } catch (error) {
    return { broken: String(error?.message ?? error) };
  }
}
