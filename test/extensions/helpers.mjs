import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import FakeTimers from '@sinonjs/fake-timers';
import * as millrace from 'millrace';
import * as polyfill from 'web-streams-polyfill';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Describes a suite once for millrace's classes and once for the global ones: Node's, unless a script has replaced them. */
export function describeEach(title, suite) {
  describe(`${title}, on millrace's streams`, () => suite(millrace));
  describe(`${title}, on native streams`, () => suite(globalThis));
}

/** The same, and once more for a third implementation's. */
export function describeEveryKind(title, suite) {
  describeEach(title, suite);
  describe(`${title}, on web-streams-polyfill's streams`, () => suite(polyfill));
}

const realSetImmediate = setImmediate;

/** Waits until every microtask has run. */
export const settle = () => new Promise(resolve => realSetImmediate(resolve));

/** Fakes timers for each test of the suite, and returns a function that gives the clock. */
export function useFakeTimers(extra = []) {
  let clock;
  const toFake = ['setTimeout', 'clearTimeout', 'setImmediate', 'clearImmediate', 'performance', ...extra];
  beforeEach(() => void (clock = FakeTimers.install({ toFake })));
  afterEach(() => clock.uninstall());
  return () => clock;
}

/** Runs `steps` with some globals replaced. */
export async function withGlobals(replacements, steps) {
  const saved = Object.keys(replacements).map(name => [name, Object.getOwnPropertyDescriptor(globalThis, name)]);
  for (const [name, value] of Object.entries(replacements)) {
    Object.defineProperty(globalThis, name, { value, configurable: true, writable: true });
  }
  try {
    return await steps();
  } finally {
    for (const [name, descriptor] of saved) {
      if (descriptor) Object.defineProperty(globalThis, name, descriptor);
      else delete globalThis[name];
    }
  }
}

/** A source that the test pushes into. `cancelled` lists the reasons it was cancelled with. */
export function pushSource(ReadableStream, extra = {}) {
  const source = { cancelled: [] };
  source.stream = new ReadableStream({
    start: controller => void (source.controller = controller),
    cancel: reason => void source.cancelled.push(reason),
    ...extra,
  });
  return source;
}

/** A source of 0, 1, 2... that makes each only on demand, and after `count` closes or errors. */
export function countingSource(ReadableStream, count = Infinity, error = undefined) {
  const source = { pulled: 0, cancelled: [] };
  const pull = controller => {
    if (source.pulled < count) controller.enqueue(source.pulled++);
    else if (error) controller.error(error);
    else controller.close();
  };
  source.stream = new ReadableStream(
    { pull, cancel: reason => void source.cancelled.push(reason) },
    { highWaterMark: 0 },
  );
  return source;
}

export const upTo = count => Array.from({ length: count }, (_, index) => index);

/** Reads in the background. `chunks` fills up, and `ending` becomes 'closed' or the error. */
export function watch(stream, describeChunk = chunk => chunk) {
  const watched = { chunks: [], ending: undefined, reader: stream.getReader() };
  watched.done = (async () => {
    try {
      for (let result; !(result = await watched.reader.read()).done;) watched.chunks.push(describeChunk(result.value));
      watched.ending = 'closed';
    } catch (error) {
      watched.ending = error;
    }
    return watched;
  })();
  return watched;
}

/** Runs a module in a process of its own, from the repository's root, and returns what it printed. */
export async function runModule(code, { flags = [], cwd = root } = {}) {
  const args = [...flags, '--input-type=module', '--eval', code];
  return (await promisify(execFile)(process.execPath, args, { cwd, timeout: 50_000 })).stdout;
}

/** Runs `steps` in a temporary folder in which millrace and the repository's own packages are installed. */
export async function withProject(steps) {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-project-'));
  const install = (name, path) => symlinkSync(path, join(folder, 'node_modules', name), 'junction');
  try {
    mkdirSync(join(folder, 'node_modules'));
    install('millrace', root);
    for (const name of readdirSync(join(root, 'node_modules'))) {
      if (name !== 'millrace' && !name.startsWith('.')) install(name, join(root, 'node_modules', name));
    }
    return await steps(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
