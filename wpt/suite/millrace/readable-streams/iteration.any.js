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

promise_test(async () => {
  let pulls = 0;
  const iterator = new ReadableStream({ pull: () => void pulls++ }, { highWaterMark: 0 }).values();
  await quiet();
  iterator.next();
  assert_equals(pulls, 1);
}, 'The first next() reads before it returns');

promise_test(async () => {
  const stream = streamOf(['a', 'b', 'c']);
  const iterator = stream.values();
  await iterator.next();
  iterator.next();
  const returned = iterator.return();
  assert_true(stream.locked);
  await settled(returned);
  assert_false(stream.locked);
}, 'return() waits for the next() before it even when a chunk was queued');

promise_test(async () => {
  const iterator = new ReadableStream({ cancel: () => new Promise(() => {}) }).values();
  iterator.return();
  assert_equals(await stateOf(iterator.next()), 'pending');
}, 'next() waits for the return() before it');

promise_test(async t => {
  let returns = 0;
  const iterator = { next: () => ({ value: Promise.reject(theError) }), return: () => (returns++, {}) };
  const reader = ReadableStream.from({ [Symbol.iterator]: () => iterator }).getReader();
  await promise_rejects_exactly(t, theError, settled(reader.read()));
  assert_equals(returns, 1);
}, 'from() closes a synchronous iterator that yields a rejected promise');

promise_test(async () => {
  const iterator = { next: async () => ({ value: Promise.resolve('inner') }) };
  const reader = ReadableStream.from({ [Symbol.asyncIterator]: () => iterator }).getReader();
  assert_equals((await settled(reader.read())).value, 'inner');
}, 'from() resolves a promise with each value of an async iterator, and so awaits one that is a promise');

// This comes last, because it crashes Chromium 156.
promise_test(async () => {
  const [stream, controller] = make(ReadableStream);
  const iterator = stream.values();
  const results = [iterator.next(), iterator.next()];
  controller.enqueue('a');
  await quiet();
  results.push(iterator.next());
  controller.enqueue('b');
  controller.enqueue('c');
  assert_equals((await settled(Promise.all(results))).map(({ value }) => value).join(''), 'abc');
}, 'A next() made while an earlier one still waits does not take its place');
