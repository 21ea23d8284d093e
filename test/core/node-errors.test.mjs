import assert from 'node:assert/strict';
import * as native from 'node:stream/web';
import * as own from 'millrace';
import { MISUSES, errorOf } from './support/misuses.mjs';

/** What Node's fetch and other libraries look for in a message. */
const SOUGHT = /Controller is already closed|(Readable|Writable)Stream is (already closed|closed|locked)/;

describe("An error has the code and the well-known words of Node's", () => {
  for (const [name, misuse] of Object.entries(MISUSES)) {
    it(name, async () => {
      const [ours, nodes] = [await errorOf(misuse, own), await errorOf(misuse, native)];
      // Node 20 trips over a write after a close.
      if (nodes.code === 'ERR_INTERNAL_ASSERTION') return assert.equal(ours.code, 'ERR_INVALID_STATE');
      assert.deepEqual([ours.name, ours.code], [nodes.name, nodes.code]);
      assert.equal(ours.message.match(SOUGHT)?.[0], nodes.message.match(SOUGHT)?.[0]);
    });
  }
});
