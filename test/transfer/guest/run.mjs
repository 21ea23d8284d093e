// Runs groups of cases in this page or process, and gives the outcome of each: 'ok', or what went wrong.

import { delay } from '../../hosts/guest/check.mjs';

const CASE_TIME_LIMIT = 20_000;

export async function runGroups(groups) {
  const unhandled = [];
  if (globalThis.process?.on) process.on('unhandledRejection', reason => unhandled.push(reason));
  else addEventListener('unhandledrejection', ({ reason }) => unhandled.push(reason));
  const outcomes = {};
  for (const group of groups) {
    for (const [name, run] of Object.entries((await import(`./cases/${group}.mjs`)).default)) {
      let timer;
      const timeLimit = new Promise((_, reject) => (timer = setTimeout(reject, CASE_TIME_LIMIT, 'Timed out')));
      const outcome = await Promise.race([run(), timeLimit]).then(
        () => delay(0).then(() => (unhandled.length ? `Unhandled rejection: ${unhandled.splice(0)}` : 'ok')),
        error => `${error} ${error?.stack?.slice(0, 300) ?? ''}`,
      );
      clearTimeout(timer);
      outcomes[`${group}: ${name}`] = outcome;
    }
  }
  return outcomes;
}
