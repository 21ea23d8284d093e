import assert from 'node:assert/strict';
import { TransformStream } from 'millrace';
import { END, assertPending, boom, byob, byteSource, bytes, chunkOf, idle } from './support/streams.mjs';
import { readAll, rejectsWith, respondWith } from './support/streams.mjs';

function reading(methods, strategy) {
  const probe = byteSource(methods, strategy);
  return Object.assign(probe, { reader: byob(probe.stream) });
}

const layout = view => [view.byteOffset, view.byteLength, view.buffer.byteLength];

describe('A byte stream with a default reader', () => {
  it('has no room by default, counts bytes, and gives each view back as a Uint8Array on the same stretch', async () => {
    const { stream, controller } = byteSource();
    controller.enqueue(new Float32Array(new ArrayBuffer(32), 8, 3));
    assert.equal(controller.desiredSize, -12);
    const { value } = await stream.getReader().read();
    assert.deepEqual([value.constructor, layout(value), controller.desiredSize], [Uint8Array, [8, 12, 32], 0]);
  });

  it('has a request only with autoAllocateChunkSize', async () => {
    const plain = byteSource();
    plain.stream.getReader().read();
    assert.equal(plain.controller.byobRequest, null);
    const { stream } = byteSource({ autoAllocateChunkSize: 6, pull: c => respondWith(c, 1, 2) });
    const { value } = await stream.getReader().read();
    assert.deepEqual([value, layout(value)], [bytes(1, 2), [0, 2, 6]]);
  });

  it('lets the source enqueue instead of filling the allocated buffer, and then close', async () => {
    const { stream, controller } = byteSource({ autoAllocateChunkSize: 6 });
    const reader = stream.getReader();
    const reads = [reader.read(), reader.read(), reader.read()];
    controller.enqueue(bytes(1));
    respondWith(controller, 2);
    controller.close();
    controller.byobRequest.respond(0);
    assert.deepEqual(await Promise.all(reads), [chunkOf(bytes(1)), chunkOf(bytes(2)), END]);
  });

  it('fails only the read whose buffer cannot be allocated', async () => {
    const { stream, controller } = byteSource({ autoAllocateChunkSize: Number.MAX_SAFE_INTEGER });
    const reader = stream.getReader();
    await assert.rejects(reader.read(), RangeError);
    controller.enqueue(bytes(1));
    assert.deepEqual(await reader.read(), chunkOf(bytes(1)));
  });
});

describe('A BYOB read', () => {
  for (const View of [Int8Array, Uint8ClampedArray, Uint16Array, Float64Array, BigInt64Array, DataView]) {
    it(`into a ${View.name} gives one back, at the same place in the same memory`, async () => {
      const { reader } = reading({ pull: c => respondWith(c, 1, 2, 3, 4, 5, 6, 7, 8) });
      const memory = new Uint8Array(32).fill(9);
      const { value } = await reader.read(new View(memory.buffer, 8));
      assert.deepEqual([value.constructor, layout(value), memory.length], [View, [8, 8, 32], 0]);
      assert.deepEqual(new Uint8Array(value.buffer, 7, 10), bytes(9, 1, 2, 3, 4, 5, 6, 7, 8, 9));
    });
  }

  it('joins and splits queued chunks, and leaves the rest for any reader', async () => {
    const { stream, controller, reader } = reading();
    for (const chunk of [bytes(1), bytes(2, 3), bytes(4, 5, 6)]) controller.enqueue(chunk);
    assert.deepEqual(await reader.read(new Uint8Array(4)), chunkOf(bytes(1, 2, 3, 4)));
    assert.equal(controller.desiredSize, -2);
    reader.releaseLock();
    assert.deepEqual(await stream.getReader().read(), chunkOf(bytes(5, 6)));
  });

  it('shares one chunk among the reads that are waiting', async () => {
    const { controller, reader } = reading();
    const reads = [2, 1, 4].map(length => reader.read(new Uint8Array(length)));
    controller.enqueue(bytes(1, 2, 3, 4));
    assert.deepEqual(await Promise.all(reads), [bytes(1, 2), bytes(3), bytes(4)].map(chunkOf));
  });

  it('gives whole elements, and carries odd bytes over to the next read', async () => {
    for (const supply of [respondWith, (controller, ...values) => controller.enqueue(bytes(...values))]) {
      const { controller, reader } = reading();
      const reads = [reader.read(new Uint16Array(4)), reader.read(new Uint8Array(4))];
      supply(controller, 1);
      await assertPending(reads[0]);
      supply(controller, 1, 7);
      assert.deepEqual(await Promise.all(reads), [Uint16Array.of(257), bytes(7)].map(chunkOf));
    }
  });

  it('with min waits for that many elements, asking the source for what is left', async () => {
    const asked = [];
    const pull = c => (asked.push(layout(c.byobRequest.view)), respondWith(c, 2, 2));
    const { controller, reader } = reading({ pull });
    controller.enqueue(bytes(1, 1));
    assert.deepEqual(await reader.read(new Uint16Array(4), { min: 3 }), chunkOf(Uint16Array.of(257, 514, 514)));
    assert.deepEqual(asked, [
      [2, 6, 8],
      [4, 4, 8],
    ]);
  });

  it('with min ends short, with what it has, when the stream closes', async () => {
    const { controller, reader } = reading();
    const reads = [reader.read(new Uint8Array(4), { min: 4 }), reader.read(new Int32Array(1))];
    respondWith(controller, 1, 2);
    controller.close();
    await assertPending(reads[0]);
    controller.byobRequest.respond(0);
    assert.deepEqual(await Promise.all(reads), [
      { done: true, value: bytes(1, 2) },
      { done: true, value: new Int32Array() },
    ]);
  });

  it('that is refused leaves its view attached', async () => {
    const { controller, reader } = reading();
    const view = new Uint16Array(2);
    await assert.rejects(reader.read(view, { min: 3 }), RangeError);
    await assert.rejects(reader.read(view, { min: -1 }), TypeError);
    await assert.rejects(reader.read(view.subarray(2)), TypeError);
    controller.error(boom);
    await rejectsWith(reader.read(view), boom);
    assert.equal(view.length, 2);
  });

  it('of the last queued byte closes the stream, and the next gets its buffer back empty', async () => {
    const { controller, reader } = reading();
    controller.enqueue(bytes(1));
    controller.close();
    assert.deepEqual(await reader.read(new Uint8Array(4)), chunkOf(bytes(1)));
    await reader.closed;
    const { done, value } = await reader.read(new Uint16Array(new ArrayBuffer(8), 2));
    assert.deepEqual([done, value.constructor, layout(value)], [true, Uint16Array, [2, 0, 8]]);
  });

  it('errors the stream when it closes partway through an element, before or after the read', async () => {
    const before = reading();
    before.controller.enqueue(bytes(1));
    before.controller.close();
    await assert.rejects(before.reader.read(new Uint16Array(1)), TypeError);
    await assert.rejects(before.reader.closed, TypeError);

    const { controller, reader } = reading();
    const waiting = reader.read(new Uint16Array(1));
    controller.enqueue(bytes(1));
    assert.throws(() => controller.close(), TypeError);
    await assert.rejects(waiting, TypeError);
  });

  it('ends without a view on cancel, and rejects on an error; either ends the request', async () => {
    for (const ending of ['cancel', 'error']) {
      const { controller, reader } = reading();
      const waiting = reader.read(new Uint8Array(2));
      const request = controller.byobRequest;
      if (ending === 'cancel') assert.deepEqual([await reader.cancel(), await waiting], [undefined, END]);
      else await rejectsWith((controller.error(boom), waiting), boom);
      assert.deepEqual([request.view, controller.byobRequest], [null, null]);
      assert.throws(() => request.respond(1), TypeError);
    }
  });

  it('survives a then getter that errors the stream while reads are being settled', async () => {
    const { controller, reader } = reading();
    const reads = [reader.read(new Uint8Array(1)), reader.read(new Uint8Array(1))];
    Object.defineProperty(Object.prototype, 'then', { get: () => controller.error(boom), configurable: true });
    try {
      controller.enqueue(bytes(1, 2));
    } finally {
      delete Object.prototype.then;
    }
    await rejectsWith(reads[1], boom);
    assert.deepEqual(await reads[0], chunkOf(bytes(1)));
  });
});

describe('A BYOB request', () => {
  function requested() {
    const probe = reading();
    const result = probe.reader.read(new Uint8Array(new ArrayBuffer(8), 2, 4));
    return { ...probe, result, request: probe.controller.byobRequest };
  }
  const moved = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });

  it('is one object until it is answered', () => {
    const { controller, request } = requested();
    assert.equal(controller.byobRequest, request);
    assert.equal(request.view, request.view);
    request.respond(1);
    assert.deepEqual([request.view, controller.byobRequest], [null, null]);
  });

  it('survives wrong answers', async () => {
    const { request, result } = requested();
    for (const count of [undefined, -1, 0]) assert.throws(() => request.respond(count), TypeError);
    assert.throws(() => request.respond(5), RangeError);
    assert.throws(() => request.respondWithNewView(request.view.subarray(0, 0)), TypeError);
    for (const [size, offset, length] of [
      [8, 1, 2],
      [9, 2, 2],
      [8, 2, 5],
    ]) {
      assert.throws(
        () => request.respondWithNewView(new Uint8Array(new ArrayBuffer(size), offset, length)),
        RangeError,
      );
    }
    request.respond(4);
    assert.deepEqual(layout((await result).value), [2, 4, 8]);
  });

  it('whose buffer has been sent away can be answered only with a new view', async () => {
    const { controller, request, result } = requested();
    const buffer = moved(request.view);
    assert.throws(() => request.respond(1), TypeError);
    assert.throws(() => controller.enqueue(bytes(1)), TypeError);
    request.respondWithNewView(new Uint8Array(buffer, 2, 3).fill(6));
    assert.deepEqual(await result, chunkOf(bytes(6, 6, 6)));
  });

  it('takes only an empty answer after close()', async () => {
    const { controller, request, result } = requested();
    controller.close();
    assert.throws(() => request.respond(1), TypeError);
    assert.throws(() => request.respondWithNewView(request.view), TypeError);
    request.respondWithNewView(new Uint8Array(moved(request.view), 2, 0));
    assert.deepEqual(await result, { done: true, value: bytes() });
  });
});

describe('Releasing a BYOB reader in the middle of a read', () => {
  async function abandoned() {
    const { stream, controller, reader } = reading();
    const reads = [reader.read(new Uint8Array(4), { min: 4 }), reader.read(new Uint8Array(9))];
    respondWith(controller, 1);
    const request = controller.byobRequest;
    reader.releaseLock();
    await Promise.all(reads.map(read => assert.rejects(read, TypeError)));
    assert.equal(controller.byobRequest, request);
    return { stream, controller };
  }

  const supplies = { responds: c => respondWith(c, 2), enqueues: c => c.enqueue(bytes(2)) };
  for (const [action, supply] of Object.entries(supplies)) {
    it(`loses no byte for a waiting BYOB reader when the source ${action}`, async () => {
      const { stream, controller } = await abandoned();
      const result = byob(stream).read(new Uint8Array(8));
      supply(controller);
      assert.deepEqual([await result, controller.byobRequest], [chunkOf(bytes(1, 2)), null]);
    });

    it(`loses no byte for a later reader when the source ${action}`, async () => {
      const { stream, controller } = await abandoned();
      supply(controller);
      assert.equal(controller.desiredSize, -2);
      assert.deepEqual(await byob(stream).read(new Uint8Array(8)), chunkOf(bytes(1, 2)));
    });
  }

  it('loses no byte for a waiting default reader when the source enqueues', async () => {
    const { stream, controller } = await abandoned();
    const reader = stream.getReader();
    const reads = [reader.read(), reader.read()];
    controller.enqueue(bytes(2));
    assert.deepEqual(await Promise.all(reads), [bytes(1), bytes(2)].map(chunkOf));
  });

  const consumers = {
    'a default reader': stream => stream,
    'a pipe': stream => stream.pipeThrough(new TransformStream()),
    'a tee': stream => stream.tee()[0],
  };
  for (const [consumer, lead] of Object.entries(consumers)) {
    it(`loses no byte for ${consumer} that is waiting when the source responds and closes`, async () => {
      const { stream, controller } = await abandoned();
      const chunks = readAll(lead(stream));
      await idle();
      respondWith(controller, 2);
      controller.close();
      assert.deepEqual(await chunks, [bytes(1, 2)]);
    });
  }

  it("lets the source's last answer end the next reader's read", async () => {
    const { stream, controller } = await abandoned();
    const result = byob(stream).read(new Uint8Array(8));
    await idle();
    controller.close();
    controller.byobRequest.respond(0);
    assert.deepEqual(await result, { done: true, value: bytes() });
  });
});
