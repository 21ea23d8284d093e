import type { Trace } from './program';

let trace: Trace = [];

export function startTrace(): Trace {
  return (trace = []);
}

/** In a printed script this is console.log. */
export function log(line: string): void {
  trace.push(line);
}
