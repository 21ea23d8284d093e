/** Runs in any engine: nothing here imports from Node. docs/fuzzing.md describes the API. */
export { programs } from './arbitrary';
export { check, type Comparison, type Mode, type Probe, type Verdict } from './check';
export type { Feature } from './features';
export { type Divergence, fuzz, type FuzzOptions, type FuzzResult } from './fuzz';
export { type Host, run } from './interpreter';
export type { Implementation, Program, Trace } from './program';
export { printScript, type ScriptOptions } from './script';
