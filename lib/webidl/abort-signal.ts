import { mustBe } from './errors';
import { genuineCheck } from './genuine';
import { followsNode } from './node-habits';

const isGenuineSignal = genuineCheck('AbortSignal', 'aborted');

/** A host that lacks the interface, or has a shim of it with no brand check, can only have home-made signals. */
function hasGenuineSignals(): boolean {
  return (
    typeof AbortSignal === 'function' &&
    typeof AbortController === 'function' &&
    isGenuineSignal(new AbortController().signal)
  );
}

export function toOptionalSignal(value: unknown): AbortSignal | undefined {
  const signal = value as AbortSignal | undefined;
  if (signal === undefined || isGenuineSignal(signal)) return signal;
  const isHomeMade = typeof signal?.addEventListener === 'function' && signal.aborted !== undefined;
  if (isHomeMade && (followsNode || !hasGenuineSignals())) return signal;
  throw mustBe('signal', 'an AbortSignal');
}

/** Puts a listener ahead of most others. Node 20 does not remove one that was given a plain `true`. */
const CAPTURE = { capture: true };

/** A signal that depends on a program's. No listener of the program's can stop its event. */
interface Echo {
  signal: AbortSignal;
  callbacks: Set<() => void>;
}

/** One for each signal, because Node 20 remembers every dependant for as long as the signal lives. */
let echoes: WeakMap<AbortSignal, Echo> | undefined;

function echoOf(signal: AbortSignal): Echo | undefined {
  const Signal = signal.constructor as typeof AbortSignal | undefined;
  if (!Signal?.any) return undefined;
  echoes ??= new WeakMap();
  if (!echoes.has(signal)) echoes.set(signal, { signal: Signal.any([signal]), callbacks: new Set() });
  return echoes.get(signal);
}

/**
 * https://dom.spec.whatwg.org/#abortsignal-add, as nearly as a script can: `callback` may be called twice. Returns a
 * function that removes it.
 */
export function addAbortAlgorithm(signal: AbortSignal, callback: () => void): () => void {
  const echo = echoOf(signal);
  signal.addEventListener('abort', callback, CAPTURE);
  if (echo) {
    echo.callbacks.add(callback);
    echo.signal.onabort ??= callAll(echo.callbacks);
  }
  return () => {
    signal.removeEventListener('abort', callback, CAPTURE);
    // A host keeps a dependant alive while it has a listener.
    if (echo?.callbacks.delete(callback) && !echo.callbacks.size) echo.signal.onabort = null;
  };
}

function callAll(callbacks: Set<() => void>): () => void {
  return () => callbacks.forEach(callback => callback());
}
