// Runs a job in whatever host imports this: a window, a worker, Node, Bun or Deno.

import { delay, server } from './check.mjs';
import * as preparations from './preparations.mjs';

async function outcomeOf(run, context, limitMs) {
  let timer;
  const timeLimit = new Promise((_, reject) => (timer = setTimeout(reject, limitMs, 'Timed out')));
  try {
    await Promise.race([run(context), timeLimit]);
    return 'ok';
  } catch (error) {
    return `${error} ${error?.stack?.slice(0, 400) ?? ''}`;
  } finally {
    clearTimeout(timer);
  }
}

/** Gives the outcome of each case of each group: 'ok', or what went wrong. */
export async function runJob({ origin, scripts, groups, preparation, only, timeLimit = 15_000 }, loadScript) {
  server.origin = origin;
  const unhandled = [];
  // Some cases fail an assertion inside a bare Node, which must not end the job.
  if (globalThis.process?.on)
    for (const event of ['unhandledRejection', 'uncaughtException'])
      process.on(event, reason => unhandled.push(reason));
  else addEventListener('unhandledrejection', ({ reason }) => unhandled.push(reason));

  if (preparation) await preparations[preparation]();
  for (const script of scripts) await loadScript(script);

  const results = {};
  for (const group of groups) {
    const { default: cases } = await import(`./cases/${group}.mjs`);
    results[group] = {};
    for (const [name, run] of Object.entries(cases)) {
      if (only?.[group] && !only[group].includes(name)) continue;
      const outcome = await outcomeOf(run, { loadScript, scripts }, timeLimit);
      await delay(0);
      const leaked = unhandled.splice(0);
      results[group][name] = outcome === 'ok' && leaked.length ? `Unhandled rejection: ${leaked}` : outcome;
    }
  }
  return results;
}
