// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

promise_test(async () => {
  const chunk = Promise.resolve('inner');
  assert_equals((await streamOf([chunk]).getReader().read()).value, chunk, 'read() gives the promise');
  assert_equals((await streamOf([chunk]).values().next()).value, 'inner', 'next() gives its value');
}, 'Iteration resolves a promise with each chunk, and so awaits a chunk that is a promise');

promise_test(async () => {
  const reasons = [];
  const [stream, controller] = make(ReadableStream, { cancel: reason => void reasons.push(reason) });
  const iterator = stream.values();
  const results = Promise.all([iterator.next(), iterator.return('why'), iterator.next()]);
  await quiet();
  assert_array_equals(reasons, [], 'return() waits for the next() before it');
  controller.enqueue('a');
  const summary = (await settled(results)).flatMap(({ value, done }) => [value, done]);
  assert_array_equals(summary, ['a', false, 'why', true, undefined, true]);
  assert_array_equals(reasons, ['why']);
}, 'next(), return() and next() in one turn are answered in order');

promise_test(async () => {
  const stream = streamOf(['a', 'b', 'c']);
  const iterator = stream.values({ preventCancel: true });
  await iterator.next();
  await iterator.return();
  assert_array_equals(await settled(readAll(stream)), ['b', 'c']);
}, 'An iterator does not read ahead');

promise_test(async () => {
  assert_array_equals(await readAll(ReadableStream.from(Object('ab'))), ['a', 'b']);
}, 'from() takes a String object, which is an iterable like any other');

test(() => {
  class Subclass extends ReadableStream {}
  const { from } = ReadableStream;
  assert_equals(Object.getPrototypeOf(from([])), ReadableStream.prototype);
  assert_equals(Object.getPrototypeOf(Subclass.from([])), ReadableStream.prototype);
}, 'from() ignores its this');

promise_test(async () => {
  const log = [];
  const iterator = spy(log, { next: async () => ({ value: 1, done: false }) });
  const reader = ReadableStream.from({ [Symbol.asyncIterator]: () => iterator }).getReader();
  await reader.read();
  await reader.read();
  assert_array_equals(log, ['next']);
}, "from() looks up the iterator's next() once");
