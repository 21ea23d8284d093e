/** What passes between the command and a realm that runs programs. */
import type { Feature } from '../features';
import type { Trace, Variant } from './program';

export interface Job {
  /** An expression for an array of async functions, one for each variant. Each takes the names in SCOPE. */
  source: string;
  variants: Variant[];
  /** How many rounds of the event loop must pass with nothing observed before things count as settled. */
  patience: number;
}

export interface Outcome {
  traces: Trace[];
  /** Whether there was a failure that could not be traced to its program. */
  hasStray: boolean;
}

export interface Abilities {
  missingFeatures: Feature[];
  canTransfer: boolean;
}

/** A realm's first message. */
export type Greeting = Abilities | { loadError: string };

/** The names that a program gets from the realm. Any other is a global. */
export const SCOPE = [
  ...['step', 'settle', 'microtasks', 'log', 'reason', 'bytes', 'respond', 'drain', 'send', 'watch', 'other', 'node'],
  ...['ReadableStream', 'WritableStream', 'TransformStream', 'Response', 'Request', 'Blob', 'CompressionStream'],
  ...['structuredClone', 'demand'],
];
