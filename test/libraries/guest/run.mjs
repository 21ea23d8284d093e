// Runs libraries' cases, with the script loaded before the libraries or after they have been imported and used.
// A library is a module in libraries/ whose open() gives `{ cases, close }`.

import { delay } from '../../hosts/guest/check.mjs';

const CASE_TIME_LIMIT = 20_000;
/** Some of the cases that are expected to fail do so by hanging. */
const FAILING_TIME_LIMIT = 500;

async function attempt(steps, strays, limitMs = CASE_TIME_LIMIT) {
  let timer;
  // A case that has timed out must stop polling, or the process would never end.
  const progress = { isOver: false };
  try {
    const timeLimit = new Promise((_, reject) => (timer = setTimeout(reject, limitMs, 'Timed out')));
    await Promise.race([steps(progress), timeLimit]);
    await delay(0);
    return strays.length > 0 ? `Unhandled: ${strays.map(error => error?.stack ?? error)}` : 'ok';
  } catch (error) {
    return `${error} ${error?.stack?.slice(0, 400) ?? ''}`;
  } finally {
    clearTimeout(timer);
    progress.isOver = true;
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
      const limitMs = job.failing[name].includes(title) ? FAILING_TIME_LIMIT : undefined;
      results[name][title] = await attempt(steps, strays, limitMs);
    }
    results[name].closing = await attempt(async () => close?.(), strays);
  }
  return results;
}
