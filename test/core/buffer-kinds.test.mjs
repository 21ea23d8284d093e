import assert from 'node:assert/strict';
import vm from 'node:vm';
import { PROCESS_TIMEOUT, WITH_TRANSFER, inFreshProcess } from './support/fresh-process.mjs';
import { byob, byteSource, bytes, chunkOf, respondWith } from './support/streams.mjs';

/** Two small Buffers on one pool. A pair can straddle the end of a pool, but two pairs running cannot. */
function pooledPair() {
  const pair = () => [Buffer.from('chunk'), Buffer.from('bystander')];
  return [pair(), pair()].find(([chunk, bystander]) => chunk.buffer === bystander.buffer);
}

function assertPoolIntact(chunk, bystander) {
  assert.deepEqual([`${chunk}`, `${bystander}`, `${Buffer.from('later')}`], ['chunk', 'bystander', 'later']);
}

describe("Node's Buffer pool", () => {
  it('enqueue() copies a pooled Buffer, and shows the reader none of its neighbours', async () => {
    const [chunk, bystander] = pooledPair();
    const { stream, controller } = byteSource();
    controller.enqueue(chunk);
    assertPoolIntact(chunk, bystander);
    chunk.fill(0);
    const { value } = await stream.getReader().read();
    assert.equal(new TextDecoder().decode(value.buffer), 'chunk');
  });

  it('enqueue() copies every Buffer of a run that uses up several pools', async () => {
    const { stream, controller } = byteSource();
    const reader = stream.getReader();
    for (let index = 0; index < 200; index++) {
      controller.enqueue(Buffer.allocUnsafe(1000).fill(index));
      assert.equal((await reader.read()).value[999], index);
    }
  });

  it('a BYOB read refuses a pooled Buffer, and the stream carries on', async () => {
    const [chunk, bystander] = pooledPair();
    const { stream, controller } = byteSource();
    const reader = byob(stream);
    controller.enqueue(bytes(1));
    await assert.rejects(reader.read(chunk), { name: 'TypeError', message: /pool/ });
    assertPoolIntact(chunk, bystander);
    assert.deepEqual(await reader.read(new Uint8Array(1)), chunkOf(bytes(1)));
  });

  it('the pool is safe in a Node that would let it be detached', async function () {
    this.timeout(PROCESS_TIMEOUT);
    const scenario = async () => {
      const { ReadableStream } = await import('millrace');
      const bystander = Buffer.from('bystander');
      const stream = new ReadableStream({ type: 'bytes', start: c => c.enqueue(Buffer.from('chunk')) });
      await assert.rejects(stream.getReader({ mode: 'byob' }).read(Buffer.from('view')), TypeError);
      return `${bystander}`;
    };
    assert.equal(await inFreshProcess(scenario, { flags: WITH_TRANSFER }), 'bystander');
  });

  it("a BYOB read takes part of a Buffer that merely has the pool's size", async () => {
    for (const offset of [10, Buffer.poolSize - 10]) {
      const { stream, controller } = byteSource();
      controller.enqueue(bytes(1));
      const { value } = await byob(stream).read(Buffer.alloc(Buffer.poolSize).subarray(offset));
      assert.deepEqual([value, value.byteOffset], [bytes(1), offset]);
    }
  });

  it('a Buffer with memory of its own is transferred like any view', async () => {
    const { stream, controller } = byteSource();
    for (const size of [3, Buffer.poolSize, Buffer.poolSize * 2]) {
      const chunk = Buffer.alloc(size, 7);
      controller.enqueue(chunk);
      assert.equal(chunk.length, 0);
    }
    assert.deepEqual(await byob(stream).read(Buffer.alloc(2)), chunkOf(bytes(7, 7)));
  });
});

describe('Views from another realm', () => {
  it('are enqueued, and come out as views of this one', async () => {
    const { stream, controller } = byteSource();
    const foreign = vm.runInNewContext('Uint8Array.of(0, 1, 2).subarray(1)');
    controller.enqueue(foreign);
    assert.equal(foreign.length, 0);
    assert.deepEqual(await stream.getReader().read(), chunkOf(bytes(1, 2)));
  });

  it('are read into, and responded with', async () => {
    const { stream, controller } = byteSource();
    const reader = byob(stream);
    const reads = ['new Int16Array(1)', 'new DataView(new ArrayBuffer(1))'].map(code =>
      reader.read(vm.runInNewContext(code)),
    );
    controller.byobRequest.respondWithNewView(vm.runInNewContext('Uint8Array.of(255, 255)'));
    respondWith(controller, 9);
    assert.deepEqual(await Promise.all(reads), [chunkOf(Int16Array.of(-1)), chunkOf(new DataView(bytes(9).buffer))]);
  });
});

describe('Views that cannot be transferred', () => {
  const PAGE = 65536;
  const detach = view => (structuredClone(view.buffer, { transfer: [view.buffer] }), view);
  const kinds = {
    shared: () => new Uint8Array(new SharedArrayBuffer(PAGE)),
    'growable shared': () => new DataView(new SharedArrayBuffer(PAGE, { maxByteLength: 2 * PAGE })),
    resizable: () => new Uint8Array(new ArrayBuffer(PAGE, { maxByteLength: 2 * PAGE })),
    WebAssembly: () => new Uint8Array(new WebAssembly.Memory({ initial: 1 }).buffer),
    detached: () => detach(new Uint8Array(PAGE)),
    'detached DataView': () => detach(new DataView(new ArrayBuffer(PAGE))),
  };

  for (const [kind, make] of Object.entries(kinds)) {
    it(`${kind}: a TypeError at every door, and no harm to the buffer or the stream`, async () => {
      const { stream, controller } = byteSource();
      const reader = byob(stream);
      const view = make();
      const { byteLength } = view.buffer;
      await assert.rejects(reader.read(view), TypeError);
      const reading = reader.read(new Uint8Array(PAGE));
      assert.throws(() => controller.enqueue(view), TypeError);
      assert.throws(() => controller.byobRequest.respondWithNewView(view), TypeError);
      assert.equal(view.buffer.byteLength, byteLength);
      respondWith(controller, 5);
      assert.deepEqual(await reading, chunkOf(bytes(5)));
    });
  }

  it('a view that its own read() options detach is refused', async () => {
    const view = new Uint8Array(4);
    const options = { min: { valueOf: () => (detach(view), 1) } };
    await assert.rejects(byob(byteSource().stream).read(view, options), TypeError);
  });
});

describe('A view that lies about itself', () => {
  it('is measured by what it is', async () => {
    class Liar extends Uint8Array {}
    const lies = { byteLength: 100, byteOffset: 1, length: 100, buffer: new ArrayBuffer(200) };
    for (const [key, value] of Object.entries(lies)) Object.defineProperty(Liar.prototype, key, { value });
    const { stream, controller } = byteSource();
    controller.enqueue(new Liar([1, 2, 3]));
    assert.equal(controller.desiredSize, -3);
    assert.deepEqual(await byob(stream).read(new Liar(2)), chunkOf(bytes(1, 2)));
  });
});
