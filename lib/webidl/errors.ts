// Errors that more than one interface raises.

export function mustBe(what: string, expected: string): TypeError {
  return new TypeError(`${what} must be ${expected}`);
}

export function lockedError(holder: 'reader' | 'writer'): TypeError {
  return new TypeError(`The stream is locked to a ${holder}; call releaseLock() first, or let its pipe finish`);
}

export function releasedError(holder: 'reader' | 'writer'): TypeError {
  return new TypeError(`The ${holder}'s lock was released; get a new ${holder} from the stream`);
}

export function endedError(action: string): TypeError {
  return new TypeError(`Cannot ${action} a stream that is closing, closed or errored; use a new stream`);
}
