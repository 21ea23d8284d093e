// The ways that hosts have to move a buffer's bytes to a new buffer. Shims of each exist that only copy, or that make
// nonsense of a buffer, so a way is tried out before it is trusted.

import { type Callback, uncurry } from './intrinsics';

/** Detaches `buffer`, and gives one with its bytes. Given one that cannot be detached, it throws or leaves it attached. */
type Move = (buffer: ArrayBuffer) => ArrayBuffer;

const byTransfer = (): Move => uncurry((ArrayBuffer.prototype as unknown as { transfer: Callback }).transfer);

function byCloning(): Move {
  const clone = structuredClone;
  return buffer => clone(buffer, { transfer: [buffer] });
}

/** For engines from before structuredClone. The bytes are copied, and the buffer is sent to a port that is closed. */
function byPosting(): Move {
  const { port1, port2 } = new MessageChannel();
  const post = port1.postMessage.bind(port1);
  const copyOf = uncurry<Move>(ArrayBuffer.prototype.slice);
  port2.close();
  return buffer => {
    const copy = copyOf(buffer);
    post(undefined, [buffer]);
    return copy;
  };
}

function ifItWorks(way: () => Move): Move | undefined {
  try {
    const move = way();
    const { buffer } = new Uint8Array([7]);
    const moved = move(buffer);
    if (buffer.byteLength || new Uint8Array(moved)[0] !== 7) return undefined;
    // In a test runner's sandbox, the host's functions may be another realm's.
    return moved instanceof ArrayBuffer ? move : given => new Uint8Array(new Uint8Array(move(given))).buffer;
  } catch {
    return undefined;
  }
}

/** In some versions of Node, `transfer()` does not know to leave the pool of Buffers alone. */
export const poolSafeMove = ifItWorks(byCloning) ?? ifItWorks(byPosting);

export const quickestMove = ifItWorks(byTransfer) ?? poolSafeMove;
