// The part of a job that runs in its realm. It keeps the host's own functions, since a module may replace them.

const { Promise, setTimeout, clearTimeout } = globalThis;
const TIME_LIMIT = 20_000;

const describeError = error => `${error} ${String(error?.stack ?? '').slice(0, 500)}`.replaceAll('\n', '\n      ');

/** The errors that nothing has handled, by their promise or event. workerd reports some too early, and then retracts. */
function watchStrayErrors() {
  const strays = new Map();
  const note = (error, key) => void strays.set(key, describeError(error));
  if (globalThis.addEventListener) {
    addEventListener('unhandledrejection', ({ reason, promise }) => note(reason, promise));
    addEventListener('rejectionhandled', ({ promise }) => void strays.delete(promise));
    addEventListener('error', event => note(event.error, event));
  } else {
    for (const event of ['unhandledRejection', 'uncaughtException']) globalThis.process?.on?.(event, note);
  }
  return strays;
}

const keysOf = object => (object ? [...Reflect.ownKeys(object), ...keysOf(Object.getPrototypeOf(object))] : []);

/** Runs without a pause unless a module's `install()` returns a promise, so that workerd loads outside a request. */
async function loadAll(loaders, context) {
  for (const [path, load] of loaders) {
    const before = new Set(keysOf(globalThis));
    // The Edge runtime's sandbox lists this one only once it has been assigned to.
    if (globalThis.structuredClone) before.add('structuredClone');
    const { install, ...exported } = load() ?? {};
    const installing = install?.(context);
    if (installing) await installing;
    context.addedGlobals[path] = Reflect.ownKeys(globalThis).filter(key => !before.has(key));
    Object.assign(context, exported);
  }
}

async function outcomeOf(run, context, timeLimit) {
  let timer;
  try {
    return await new Promise((resolve, reject) => {
      timer = setTimeout(resolve, timeLimit, 'Timed out');
      (async () => run(context))().then(() => resolve('ok'), reject);
    });
  } catch (error) {
    return describeError(error);
  } finally {
    clearTimeout(timer);
  }
}

/**
 * A suite's `casesFor(context)` gives its cases by name. The context has the job's settings and whatever its modules
 * export. Cases run side by side, so that any number of hangs costs one time limit.
 */
export function start(loaders, { casesFor }, { pattern = '', notRun = [], timeLimit = TIME_LIMIT, ...settings }) {
  const strays = watchStrayErrors();
  const context = { ...settings, addedGlobals: {} };
  const loading = loadAll(loaders, context).then(() => 'ok', describeError);

  return async () => {
    const outcomes = { loading: await loading };
    if (outcomes.loading !== 'ok') return outcomes;
    const cases = Object.entries(casesFor(context)).filter(
      ([name]) => name.includes(pattern) && !notRun.includes(name),
    );
    const running = cases.map(([name, run]) => [name, outcomeOf(run, context, timeLimit)]);
    for (const [name, outcome] of running) outcomes[name] = await outcome;
    await new Promise(resolve => setTimeout(resolve));
    return { ...outcomes, 'nothing goes unhandled': [...strays.values()].join('\n    ') || 'ok' };
  };
}
