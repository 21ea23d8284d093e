// Errors carry the codes of Node's own streams, and the commonest begin with Node's words: its fetch and many libraries
// decide by those which errors to ignore.

/** Adds the code that Node gives the same fault, less its `ERR_`. */
export function withCode<E extends Error>(error: E, code: string): E {
  (error as E & { code: string }).code = `ERR_${code}`;
  return error;
}

export function mustBe(what: string, expected: string, code = 'INVALID_ARG_TYPE'): TypeError {
  return withCode(new TypeError(`${what} must be ${expected}`), code);
}

/** For an argument of the right type. */
export function wrongValue(what: string, expected: string): TypeError {
  return mustBe(what, expected, 'INVALID_ARG_VALUE');
}

export function outOfRange(message: string, code = 'INVALID_ARG_VALUE'): RangeError {
  return withCode(new RangeError(message), code);
}

export function invalidState(message: string): TypeError {
  return withCode(new TypeError(`Invalid state: ${message}`), 'INVALID_STATE');
}

export function lockedError(holder: 'reader' | 'writer'): TypeError {
  const side = holder === 'reader' ? 'Readable' : 'Writable';
  return invalidState(`${side}Stream is locked to a ${holder}; call releaseLock() first, or let its pipe finish`);
}

export function releasedError(holder: 'reader' | 'writer'): TypeError {
  return invalidState(`Releasing ${holder}: its lock was released; get a new ${holder} from the stream`);
}

/** The first words of an `endedError`. */
export const CONTROLLER_CLOSED = 'Controller is already closed';
export const BYTES_CLOSED = 'ReadableStream is already closed';

export function endedError(action: string, state = 'WritableStream is closed'): TypeError {
  return invalidState(`${state}. Cannot ${action} a stream that is closing, closed or errored; use a new stream`);
}
