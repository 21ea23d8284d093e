import { mustBe } from './errors';
import { genuineCheck } from './genuine';

const isGenuineSignal = genuineCheck('AbortSignal', 'aborted');

export function toOptionalSignal(value: unknown): AbortSignal | undefined {
  const signal = value as AbortSignal | undefined;
  // A host without the interface can only have home-made signals.
  if (
    signal === undefined ||
    (typeof AbortSignal === 'function' ? isGenuineSignal(signal) : signal?.addEventListener)
  ) {
    return signal;
  }
  throw mustBe('signal', 'an AbortSignal');
}

/** Signals from before `reason` was specified have none. */
export function abortReason({ reason }: AbortSignal): unknown {
  if (reason !== undefined) return reason;
  const error = new Error('The pipe was aborted');
  error.name = 'AbortError';
  return error;
}
