import { defineProperty } from '../webidl/intrinsics';

/** Node, Deno and Bun take any async iterable as a body. A browser turns what it does not know into text. */
function makesTextOfBodies(): boolean {
  let isText = false;
  try {
    const body = {
      [Symbol.asyncIterator]: () => ({ next: () => Promise.resolve({ done: true }) }),
      toString: () => `${(isText = true)}`,
    };
    new Response(body as never);
  } catch {
    // There is no Response, or it has a complaint of its own.
  }
  return isText;
}

function toString(this: object): string {
  if (!makesTextOfBodies()) return Object.prototype.toString.call(this);
  throw new TypeError(
    "This host takes only its own streams as a body, and would read a millrace stream as text; pass toNative(stream), from 'millrace/interop'",
  );
}

/** Makes `new Response(stream)` throw where it would have read "[object ReadableStream]". Returns `stream`. */
export function guardAsBody<S extends object>(stream: S): S {
  return defineProperty(stream, 'toString', { value: toString, writable: true, configurable: true });
}
