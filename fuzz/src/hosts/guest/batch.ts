/** Runs many programs at once, in step, so that they share the wait for things to settle. */
import * as reference from 'millrace-reference-impl';
import type { Timing, Variant } from '../program';
import { type Job, type Outcome, SCOPE } from '../protocol';
import * as helpers from './helpers';
import { ownerOf, Recorder } from './recorder';
import { type Classes, standIns } from './stand-ins';

export type CompiledProgram = (scope: object) => Promise<void>;

export interface Platform {
  /** `other` holds the host's own classes, in a frame or a module. `node` holds `node:stream`. */
  names: { other: object; node?: object };
  compile(source: string): CompiledProgram[] | Promise<CompiledProgram[]>;
  /** Waits for a turn of each kind of work that the host does in the background. */
  round(): Promise<unknown>;
  /** Starts a program, in a context of its own if the host has such a thing. */
  start(recorder: Recorder, program: () => Promise<void>): Promise<void>;
}

type Callbacks = Record<string, unknown>;

function delayCallbacks(callbacks: Callbacks, count: number): Callbacks {
  const delayed = { ...callbacks };
  for (const [name, callback] of Object.entries(callbacks)) {
    if (typeof callback !== 'function') continue;
    delayed[name] =
      name === 'start'
        ? (controller: unknown) => Promise.all([callback(controller), helpers.microtasks(count)])
        : (...args: unknown[]) => helpers.microtasks(count).then(() => callback(...args));
  }
  return delayed;
}

function delayedClasses(timing: Timing): object {
  const names = (['ReadableStream', 'WritableStream', 'TransformStream'] as const).filter(name => timing[name]);
  return Object.fromEntries(
    names.map(name => [
      name,
      new Proxy(globalThis[name], {
        construct: (Class, [callbacks = {}, ...strategies]) =>
          Reflect.construct(Class, [delayCallbacks(callbacks, timing[name]!), ...strategies]),
      }),
    ]),
  );
}

function namesFor({ twin, timing = {} }: Variant, log: helpers.Log): object {
  if (!twin) return delayedClasses(timing);
  return standIns(twin === 'global' ? globalThis : (reference as unknown as Classes), log);
}

let strays: [how: string, error: unknown][] = [];

export function reportFailure(how: string, error: unknown, recorder = ownerOf(error)): void {
  if (recorder) recorder.fail(how, error);
  else strays.push([how, error]);
}

export async function runBatch({ source, variants, patience }: Job, platform: Platform): Promise<Outcome> {
  const programs = await platform.compile(source);
  const globals = Object.fromEntries(SCOPE.map(name => [name, Reflect.get(globalThis, name)]));
  const recorders = programs.map(() => new Recorder());
  const observed = (): number => recorders.reduce((sum, { trace }) => sum + trace.length, 0);
  let waiting: (() => void)[] = [];
  const settle = (): Promise<void> => new Promise(resolve => waiting.push(resolve));
  let hasStray = false;

  strays = [];
  for (const [index, recorder] of recorders.entries()) {
    const { step, log, reason } = recorder;
    const scope = {
      ...globals,
      ...helpers,
      ...platform.names,
      ...namesFor(variants[index], log),
      step,
      log,
      reason,
      settle,
    };
    void platform.start(recorder, () => programs[index](scope));
  }
  while (!hasStray) {
    for (let quietRounds = 0; quietRounds < patience;) {
      const before = observed();
      await platform.round();
      quietRounds = observed() === before ? quietRounds + 1 : 0;
    }
    for (const [how, error] of strays.splice(0)) {
      const recorder = recorders.length === 1 ? recorders[0] : ownerOf(error);
      if (recorder) recorder.fail(how, error);
      else hasStray = true;
    }
    const resumed = waiting;
    waiting = [];
    for (const recorder of recorders) recorder.turn++;
    for (const resume of resumed) resume();
    if (resumed.length === 0) break;
  }
  return { traces: recorders.map(({ trace }) => trace), hasStray };
}
