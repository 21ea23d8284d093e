// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

// A view argument is declared without [AllowShared] and [AllowResizable], and its buffer must be transferable.
const refused = {
  shared() {
    assert_implements_optional(self.WebAssembly, 'WebAssembly');
    return new WebAssembly.Memory({ shared: true, initial: 1, maximum: 1 }).buffer;
  },
  resizable() {
    assert_implements_optional('resize' in ArrayBuffer.prototype, 'resizable buffers');
    return new ArrayBuffer(4, { maxByteLength: 8 });
  },
  WebAssembly() {
    assert_implements_optional(self.WebAssembly, 'WebAssembly');
    return new WebAssembly.Memory({ initial: 1 }).buffer;
  },
};

for (const [kind, makeBuffer] of Object.entries(refused)) {
  promise_test(async () => {
    const view = new Uint8Array(makeBuffer(), 0, 4);
    const [stream, controller] = make(ReadableStream, { type: 'bytes' });
    assert_throws_js(TypeError, () => controller.enqueue(view));
    assert_equals(view.byteLength, 4, 'the buffer is left attached');
    controller.enqueue(Uint8Array.of(7));
    assert_array_equals((await settled(stream.getReader().read())).value, [7]);
  }, `enqueue() refuses a ${kind} buffer, and the stream goes on`);

  promise_test(async t => {
    const view = new Uint8Array(makeBuffer(), 0, 4);
    const [stream, controller] = make(ReadableStream, { type: 'bytes' });
    const reader = stream.getReader({ mode: 'byob' });
    controller.enqueue(Uint8Array.of(7));
    await promise_rejects_js(t, TypeError, settled(reader.read(view)));
    assert_array_equals((await settled(reader.read(new Uint8Array(4)))).value, [7]);
  }, `read() refuses a ${kind} buffer, and no byte is lost`);
}

promise_test(async () => {
  const [stream, controller] = make(ReadableStream, { type: 'bytes' });
  const { buffer } = Uint8Array.of(0, 1, 2, 3, 4, 5, 6, 7);
  controller.enqueue(new DataView(buffer, 2, 3));
  assert_equals(buffer.byteLength, 0, 'detached');
  const { value } = await settled(stream.getReader().read());
  assert_equals(value.constructor, Uint8Array);
  assert_array_equals([value.byteOffset, value.buffer.byteLength, ...value], [2, 8, 2, 3, 4]);
}, 'Enqueueing part of a buffer transfers all of it, and a default reader gets a Uint8Array on the same part');

promise_test(async () => {
  const [stream, controller] = make(ReadableStream, { type: 'bytes' });
  const lies = { byteLength: { value: 1 }, byteOffset: { value: 2 }, buffer: { value: new ArrayBuffer(9) } };
  controller.enqueue(Object.defineProperties(Uint8Array.of(1, 2, 3), lies));
  const view = Object.defineProperties(new Uint8Array(3), lies);
  assert_array_equals((await settled(stream.getReader({ mode: 'byob' }).read(view))).value, [1, 2, 3]);
}, "A view's internal slots are used, not its properties");

promise_test(async () => {
  class Words extends Uint16Array {}
  const [stream, controller] = make(ReadableStream, { type: 'bytes' });
  controller.enqueue(new Uint8Array(4));
  const { value } = await settled(stream.getReader({ mode: 'byob' }).read(new Words(2)));
  assert_equals(Object.getPrototypeOf(value), Uint16Array.prototype);
}, 'Reading into a subclass of a typed array gives the built-in kind');

for (const name of ['Uint8ClampedArray', 'Int16Array', 'Float32Array', 'Float64Array', 'BigUint64Array']) {
  promise_test(async () => {
    const size = self[name].BYTES_PER_ELEMENT;
    const bytes = Array.from({ length: 3 * size - 1 }, (_, i) => i);
    const [stream, controller] = make(ReadableStream, { type: 'bytes' });
    const reader = stream.getReader({ mode: 'byob' });
    const read = reader.read(new self[name](2), { min: 2 });
    for (const byte of [...bytes, 99]) controller.enqueue(Uint8Array.of(byte));
    const { value } = await settled(read);
    assert_equals(value.constructor, self[name]);
    const rest = await settled(reader.read(new Uint8Array(32)));
    assert_array_equals([...new Uint8Array(value.buffer), ...rest.value], [...bytes, 99]);
  }, `A ${name} is filled a byte at a time, and what is left over is kept`);
}

promise_test(async t => {
  const [stream, controller] = make(ReadableStream, { type: 'bytes' });
  const first = stream.getReader({ mode: 'byob' });
  const abandoned = first.read(new Uint8Array(4), { min: 4 });
  controller.enqueue(Uint8Array.of(1, 2));
  first.releaseLock();
  await promise_rejects_js(t, TypeError, settled(abandoned));
  controller.enqueue(Uint8Array.of(3));
  const { value } = await settled(stream.getReader({ mode: 'byob' }).read(new Uint8Array(4)));
  assert_array_equals(value, [1, 2, 3]);
}, "Bytes that partly filled a released reader's view go to the next reader");

promise_test(async () => {
  const [stream, controller] = make(ReadableStream, { type: 'bytes' });
  const [a, b] = stream.tee().map(branch => branch.getReader());
  controller.enqueue(Uint8Array.of(1, 2, 3, 4).subarray(1, 3));
  const first = (await settled(a.read())).value;
  first.fill(0);
  const second = (await settled(b.read())).value;
  assert_array_equals([second.byteOffset, second.buffer.byteLength, ...second], [0, 2, 2, 3]);
}, "The second branch of a tee gets a copy of the view's bytes alone");

promise_test(async () => {
  const [stream, controller] = make(ReadableStream, { type: 'bytes' });
  const reader = stream.tee()[0].getReader({ mode: 'byob' });
  await quiet();
  const read = reader.read(new Uint8Array(4));
  controller.close();
  assert_equals(await stateOf(read), 'pending');
  controller.byobRequest.respond(0);
  assert_true((await settled(read)).done);
}, "A branch's BYOB read ends when the closed source has given the buffer back");
