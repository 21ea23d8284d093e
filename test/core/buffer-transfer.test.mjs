import assert from 'node:assert/strict';
import { PROCESS_TIMEOUT, WITH_TRANSFER, inFreshProcess } from './support/fresh-process.mjs';

/** Leaves the host one way to transfer, then hands buffers to a stream through every door that takes one. */
async function handOverBuffers({ mechanism, shim }) {
  const wasmBytes = new Uint8Array(new WebAssembly.Memory({ initial: 1 }).buffer, 0, 4);
  if (mechanism !== 'transfer') delete ArrayBuffer.prototype.transfer;
  if (mechanism !== 'structuredClone') delete globalThis.structuredClone;
  if (mechanism !== 'MessageChannel') delete globalThis.MessageChannel;
  const shims = {
    copying: buffer => buffer.slice(0),
    JSON: value => JSON.parse(JSON.stringify(value)),
    throwing: () => assert.fail('transfer is not supported'),
  };
  if (shim) globalThis.structuredClone = shims[shim];
  const { ReadableStream } = await import('millrace');
  // What was there at load is what counts.
  delete ArrayBuffer.prototype.transfer;
  delete globalThis.structuredClone;

  let controller;
  const reader = new ReadableStream({ type: 'bytes', start: c => (controller = c) }).getReader({ mode: 'byob' });
  const detached = {};
  const scribbleOn = (door, view) => {
    detached[door] = view.buffer.byteLength === 0;
    for (let index = 0; index < view.length; index++) view[index] = 99;
  };
  const read = () => reader.read(new Uint8Array(2));

  const enqueued = Uint8Array.of(1, 2);
  controller.enqueue(enqueued);
  scribbleOn('enqueue', enqueued);

  const lent = new Uint8Array(2);
  const reads = [reader.read(lent), read(), read(), read()];
  scribbleOn('read', lent);

  let { view } = controller.byobRequest;
  view.set([3, 4]);
  controller.byobRequest.respond(2);
  scribbleOn('respond', view);

  view = Uint8Array.of(5, 6);
  controller.byobRequest.respondWithNewView(view);
  scribbleOn('respondWithNewView', view);

  ({ view } = controller.byobRequest);
  controller.enqueue(Uint8Array.of(7, 8));
  scribbleOn('enqueue instead of responding', view);

  const received = (await Promise.all(reads)).flatMap(({ value }) => [...value]);
  let wasm = 'copied';
  try {
    controller.enqueue(wasmBytes);
  } catch (error) {
    wasm = error.name;
  }
  assert.equal(wasmBytes.length, 4);
  return { received, detached: Object.values(detached), wasm };
}

describe('Transferring buffers', function () {
  this.timeout(PROCESS_TIMEOUT);
  const received = [1, 2, 3, 4, 5, 6, 7, 8];
  const transferred = { received, detached: Array(5).fill(true), wasm: 'TypeError' };

  it('detaches them with ArrayBuffer.prototype.transfer', async () => {
    assert.deepEqual(
      await inFreshProcess(handOverBuffers, { argument: { mechanism: 'transfer' }, flags: WITH_TRANSFER }),
      transferred,
    );
  });

  it('detaches them with structuredClone, and notices when that only copied', async () => {
    assert.deepEqual(
      await inFreshProcess(handOverBuffers, { argument: { mechanism: 'structuredClone' } }),
      transferred,
    );
  });

  for (const shim of [undefined, 'copying', 'JSON', 'throwing']) {
    it(`detaches them through a port, beside ${shim ? `a ${shim}` : 'no'} structuredClone`, async () => {
      const argument = { mechanism: 'MessageChannel', shim };
      assert.deepEqual(await inFreshProcess(handOverBuffers, { argument }), transferred);
    });
  }

  it('copies them where the host cannot detach, so that later writes still cannot reach the stream', async () => {
    const copied = { received, detached: Array(5).fill(false), wasm: 'copied' };
    for (const shim of [undefined, 'JSON'])
      assert.deepEqual(await inFreshProcess(handOverBuffers, { argument: { mechanism: 'none', shim } }), copied);
  });
});
