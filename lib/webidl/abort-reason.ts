import { defineProperty } from './intrinsics';

export function abortError(): Error {
  const message = 'The operation was aborted';
  try {
    const exception = new DOMException(message, 'AbortError');
    if (exception.name === 'AbortError') return exception;
  } catch {
    // The host has none, or lets no script make one.
  }
  return defineProperty(new Error(message), 'name', { value: 'AbortError', writable: true, configurable: true });
}

/** Signals from before `reason` was specified have none. */
export function abortReason({ reason }: AbortSignal): unknown {
  return reason === undefined ? abortError() : reason;
}

/** https://dom.spec.whatwg.org/#abortcontroller-signal-abort, even with a controller that would drop the reason. */
export function abortWith(controller: AbortController, reason: unknown): void {
  const { signal } = controller;
  if (!('reason' in (signal as object))) {
    defineProperty(signal, 'reason', { value: reason === undefined ? abortError() : reason, configurable: true });
  }
  controller.abort(reason);
}
