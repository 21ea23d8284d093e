// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

const instances = {
  ReadableStream: Class => new Class(),
  WritableStream: Class => new Class(),
  TransformStream: Class => new Class(),
  ReadableStreamDefaultReader: Class => new Class(new ReadableStream()),
  ReadableStreamBYOBReader: Class => new Class(new ReadableStream({ type: 'bytes' })),
  WritableStreamDefaultWriter: Class => new Class(new WritableStream()),
  CountQueuingStrategy: Class => new Class({ highWaterMark: 1 }),
  ByteLengthQueuingStrategy: Class => new Class({ highWaterMark: 1 }),
};

for (const [name, construct] of Object.entries(instances)) {
  test(() => {
    const instance = construct(self[name]);
    assert_array_equals(Object.keys(instance), []);
    assert_equals(JSON.stringify(instance), '{}');
  }, `A ${name} shows no internals to Object.keys() or JSON`);

  test(() => {
    class Subclass extends self[name] {}
    assert_equals(Object.getPrototypeOf(construct(Subclass)), Subclass.prototype);
  }, `${name} can be subclassed`);
}

test(() => {
  class Subclass extends ReadableStream {}
  for (const branch of new Subclass().tee()) assert_equals(Object.getPrototypeOf(branch), ReadableStream.prototype);
}, 'The branches of a subclass are plain streams');

test(() => {
  const stream = new ReadableStream();
  assert_throws_js(TypeError, () => Object.create(stream).getReader());
  assert_false(stream.locked);
}, 'An object that inherits from a stream is not a stream');

test(() => {
  const stream = new ReadableStream();
  assert_throws_js(TypeError, () => new Proxy(stream, {}).getReader());
  assert_false(stream.locked);
}, 'A proxy of a stream is not a stream');

test(() => {
  const stream = Object.setPrototypeOf(new ReadableStream(), null);
  assert_true(ReadableStream.prototype.getReader.call(stream) instanceof ReadableStreamDefaultReader);
}, 'A stream whose prototype was changed is still a stream');

promise_test(async t => {
  const stream = new ReadableStream({ type: 'bytes' });
  const byobReader = stream.getReader({ mode: 'byob' });
  const { read, cancel, releaseLock } = ReadableStreamDefaultReader.prototype;
  await promise_rejects_js(t, TypeError, settled(read.call(byobReader)));
  await promise_rejects_js(t, TypeError, settled(cancel.call(byobReader)));
  assert_throws_js(TypeError, () => releaseLock.call(byobReader));
  assert_true(stream.locked);
}, "A default reader's methods refuse a BYOB reader, those of the shared mixin too");

promise_test(async () => {
  const [stream, controller] = make(ReadableStream);
  const reader = Object.freeze(Object.freeze(stream).getReader());
  Object.freeze(controller).enqueue('a');
  assert_equals((await settled(reader.read())).value, 'a');
  reader.releaseLock();
  assert_false(stream.locked);
}, 'A frozen stream, controller and reader still work');

promise_test(async () => {
  const result = await streamOf(['a']).getReader().read();
  assert_equals(Object.getPrototypeOf(result), Object.prototype);
  assert_array_equals(Object.keys(result), ['done', 'value']);
}, 'The result of read() is a dictionary: a plain object with its members in alphabetical order');
