// The ways that hosts have to move a buffer's bytes to a new buffer. Shims of each exist that only copy, or that make
// nonsense of a buffer, so a way is tried out before it is trusted.

import { type Callback, globalObject, uncurry } from './intrinsics';

/** Detaches `buffer`, and gives one with its bytes. Given one that cannot be detached, it throws or leaves it attached. */
type Move = (buffer: ArrayBuffer) => ArrayBuffer;

const transfer = globalObject.ArrayBuffer && (ArrayBuffer.prototype as { transfer?: Callback }).transfer;
const clone = globalObject.structuredClone as typeof structuredClone;

const byTransfer = (): Move => uncurry(transfer as Callback);

const byCloning = (): Move => buffer => clone(buffer, { transfer: [buffer] });

/** For engines from before structuredClone. The bytes are copied, and the buffer is sent to a port that is closed. */
function byPosting(): Move {
  const { port1, port2 } = new MessageChannel();
  port2.close();
  return buffer => {
    const copy = buffer.slice(0);
    port1.postMessage(undefined, [buffer]);
    return copy;
  };
}

function firstThatWorks(ways: (() => Move)[]): Move | undefined {
  for (const way of ways) {
    try {
      const move = way();
      const { buffer } = new Uint8Array([7]);
      if (new Uint8Array(move(buffer))[0] === 7 && !buffer.byteLength) return move;
    } catch {
      // The host lacks it.
    }
  }
  return undefined;
}

/** In a test runner's sandbox, the host's functions may be another realm's. */
function inThisRealm(move: Move | undefined): Move | undefined {
  if (!move || move(new ArrayBuffer(1)) instanceof ArrayBuffer) return move;
  return buffer => new Uint8Array(new Uint8Array(move(buffer))).buffer;
}

/** The trial waits for the first byte stream, since most programs have none. */
function whenNeeded(ways: (() => Move)[]): () => Move | undefined {
  let chosen: { move: Move | undefined } | undefined;
  return () => (chosen ??= { move: inThisRealm(firstThatWorks(ways)) }).move;
}

export const quickestMove = whenNeeded([byTransfer, byCloning, byPosting]);

/** In some versions of Node, `transfer()` does not know to leave the pool of Buffers alone. */
export const poolSafeMove = whenNeeded([byCloning, byPosting]);
