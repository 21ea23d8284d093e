// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

// https://webidl.spec.whatwg.org/#js-dictionary: members are read once each, in alphabetical order.
// The first argument is an `object`, converted by the constructor's steps, and so after the strategies.
for (const [name, members] of [
  ['ReadableStream', ['autoAllocateChunkSize', 'cancel', 'pull', 'start', 'type']],
  ['WritableStream', ['abort', 'close', 'start', 'type', 'write']],
]) {
  test(() => {
    const log = [];
    new self[name](spy(log), spy(log));
    assert_array_equals(log, ['highWaterMark', 'size', ...members]);
  }, `${name} reads its strategy and then its first argument, each member once and in order`);
}

test(() => {
  const log = [];
  new TransformStream(spy(log), spy(log), spy(log));
  const members = ['cancel', 'flush', 'readableType', 'start', 'transform', 'writableType'];
  assert_array_equals(log, ['highWaterMark', 'size', 'highWaterMark', 'size', ...members]);
}, 'TransformStream reads its strategies and then its transformer, each member once and in order');

for (const name of ['ReadableStream', 'WritableStream', 'TransformStream']) {
  test(() => {
    for (const value of [null, 1, 'text', true]) assert_throws_js(TypeError, () => new self[name](value), `${value}`);
  }, `${name} refuses a first argument that is not an object`);

  test(() => {
    new self[name](undefined, null);
    for (const value of [1, 'text', true]) assert_throws_js(TypeError, () => new self[name]({}, value), `${value}`);
  }, `${name} takes null as a strategy, but no other primitive`);

  test(() => {
    assert_throws_js(TypeError, () => new self[name]({}, { highWaterMark: BigInt(1) }));
    assert_throws_js(TypeError, () => new self[name]({}, { highWaterMark: Symbol() }));
  }, `${name} refuses a BigInt or a Symbol as a high water mark`);

  test(() => {
    assert_throws_js(TypeError, () => new self[name]({ start: null }, { highWaterMark: -1 }));
  }, `${name} converts its first argument before it checks the range of the high water mark`);
}

for (const [name, members] of [
  ['ReadableStream', ['cancel', 'pull', 'start']],
  ['WritableStream', ['abort', 'close', 'start', 'write']],
  ['TransformStream', ['flush', 'start', 'transform']],
]) {
  test(() => {
    for (const member of members) {
      for (const value of [null, 0, '']) assert_throws_js(TypeError, () => new self[name]({ [member]: value }), member);
    }
  }, `${name} refuses null, 0 and the empty string as a callback`);
}

test(() => {
  assert_throws_js(RangeError, () => new WritableStream({ type: null }));
}, 'WritableStream refuses null as a type');

promise_test(async () => {
  let given;
  await new ReadableStream({ cancel: (...args) => void (given = args) }).cancel('why');
  assert_array_equals(given, ['why']);
}, "A source's cancel() is called with the reason alone");

test(() => {
  const log = [];
  const pair = { readable: new ReadableStream(), writable: new WritableStream() };
  new ReadableStream().pipeThrough(spy(log, pair), spy(log));
  assert_array_equals(log, ['readable', 'writable', 'preventAbort', 'preventCancel', 'preventClose', 'signal']);
}, 'pipeThrough() reads the pair and then the options, each member once and in order');

promise_test(async t => {
  const stream = new ReadableStream();
  const destination = new WritableStream();
  const options = {
    get signal() {
      stream.getReader();
      return undefined;
    },
  };
  await promise_rejects_js(t, TypeError, settled(stream.pipeTo(destination, options)));
  assert_false(destination.locked);
}, 'pipeTo() sees a lock taken while its options were converted');

test(() => {
  const stream = new ReadableStream({ type: { toString: () => 'bytes' } });
  const reader = stream.getReader({ mode: { toString: () => 'byob' } });
  assert_true(reader instanceof ReadableStreamBYOBReader);
}, 'type and mode are converted to strings');

test(() => {
  for (const autoAllocateChunkSize of [-1, NaN, Infinity, 2 ** 53]) {
    assert_throws_js(TypeError, () => new ReadableStream({ autoAllocateChunkSize }), `${autoAllocateChunkSize}`);
  }
}, 'autoAllocateChunkSize is range-checked even when the stream is not a byte stream');

promise_test(async t => {
  const [stream, controller] = make(ReadableStream, { type: 'bytes' });
  const reader = stream.getReader({ mode: 'byob' });
  for (const min of [0.9, NaN, Infinity, 2 ** 53]) {
    await promise_rejects_js(t, TypeError, settled(reader.read(new Uint8Array(2), { min })), `${min}`);
  }
  controller.enqueue(new Uint8Array([1, 2]));
  const { value } = await settled(reader.read(new Uint8Array(2), { min: '2.9' }));
  assert_array_equals(value, [1, 2]);
}, 'min is converted as an [EnforceRange] unsigned long long');

for (const [name, desiredSize] of [
  ['ReadableStream', strategy => enqueueOne(...make(ReadableStream, {}, strategy))],
  ['WritableStream', strategy => writeOne(new WritableStream({}, strategy).getWriter())],
]) {
  test(() => {
    assert_equals(desiredSize({ highWaterMark: '10', size: () => '3' }), 7);
    assert_equals(desiredSize({ highWaterMark: 10, size: () => ({ valueOf: () => 4 }) }), 6);
    assert_equals(desiredSize({ highWaterMark: 10, size: () => null }), 10);
  }, `${name} converts what size() returns to a number`);

  test(() => {
    const calls = [];
    desiredSize({
      size(...args) {
        calls.push(this, ...args);
        return 1;
      },
    });
    assert_array_equals(calls, [undefined, 'chunk']);
  }, `${name} calls size() once, with the chunk alone and no this`);
}

function enqueueOne(stream, controller) {
  controller.enqueue('chunk');
  return controller.desiredSize;
}

function writeOne(writer) {
  writer.write('chunk');
  return writer.desiredSize;
}
