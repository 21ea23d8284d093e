// Runs libraries' cases, with the script loaded before the libraries or after they have been imported and used.
// A library is a module in libraries/ whose open() gives `{ cases, close }`.

import { delay } from '../../hosts/guest/check.mjs';
import { failsBare } from './host-faults.mjs';

const CASE_TIME_LIMIT = 20_000;

async function attempt(steps, strays) {
  let timer;
  try {
    const timeLimit = new Promise((_, reject) => (timer = setTimeout(reject, CASE_TIME_LIMIT, 'Timed out')));
    await Promise.race([steps(), timeLimit]);
    await delay(0);
    return strays.length > 0 ? `Unhandled: ${strays.map(error => error?.stack ?? error)}` : 'ok';
  } catch (error) {
    return `${error} ${error?.stack?.slice(0, 400) ?? ''}`;
  } finally {
    clearTimeout(timer);
    strays.length = 0;
  }
}

/** Gives each library's outcomes by case: 'ok', or what went wrong. The caller puts unhandled errors in `strays`. */
export async function runLibraries(job, loadScript, strays) {
  const load = name => import(`./libraries/${name}.mjs`);
  const opened = new Map();
  if (job.order === 'last') {
    // Backwards, so that a library that patches the host, and is listed first, is in place only for its own cases.
    for (const name of job.libraries.toReversed()) {
      const library = await load(name);
      if (library.changesHostForGood) continue;
      opened.set(name, await library.open(job));
      await Object.values(opened.get(name).cases)[0]();
    }
  }
  await loadScript();

  const results = {};
  for (const name of job.libraries) {
    const { cases, close } = opened.get(name) ?? (await (await load(name)).open(job));
    results[name] = {};
    for (const [title, steps] of Object.entries(cases)) {
      if (!failsBare(job.host, name, title)) results[name][title] = await attempt(steps, strays);
    }
    results[name].closing = await attempt(async () => close?.(), strays);
  }
  return results;
}
