// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

promise_test(async t => {
  const written = [];
  const stream = new WritableStream({ write: chunk => void written.push(chunk) });
  const first = stream.getWriter();
  const writes = [first.write('a'), first.write('b')];
  first.releaseLock();
  const second = stream.getWriter();
  assert_equals(second.desiredSize, -1);
  await settled(Promise.all([...writes, second.write('c')]));
  assert_array_equals(written, ['a', 'b', 'c']);
  await promise_rejects_js(t, TypeError, first.closed);
}, "A released writer's queued writes are carried out, before those of its successor");

promise_test(async () => {
  const writer = new WritableStream().getWriter();
  const before = writer.ready;
  assert_equals(writer.ready, before);
  const write = writer.write('a');
  const during = writer.ready;
  assert_not_equals(during, before);
  await settled(write);
  assert_equals(writer.ready, during);
}, 'ready is replaced when backpressure begins, and only then');

promise_test(async () => {
  const writer = new WritableStream().getWriter();
  const log = [];
  writer.write('a').then(() => log.push('write'));
  writer.ready.then(() => log.push('ready'));
  await quiet();
  writer.closed.then(() => log.push('closed'));
  writer.close().then(() => log.push('close'));
  await quiet();
  assert_array_equals(log, ['write', 'ready', 'close', 'closed']);
}, 'A write settles before ready, and close() before closed');

promise_test(async t => {
  const [stream, controller] = make(WritableStream);
  const writer = stream.getWriter();
  await quiet();
  let late;
  controller.signal.addEventListener('abort', () => (late = writer.write('a')));
  const abort = writer.abort(theError);
  assert_equals(await stateOf(late), 'fulfilled', 'the stream is still writable while the signal fires');
  await settled(abort);
  await promise_rejects_exactly(t, theError, writer.closed);
}, "A write made by a listener on the controller's signal is in flight before the abort");

promise_test(async t => {
  const thenable = { then: (_, reject) => reject(theError) };
  const writer = new WritableStream({ write: () => thenable }).getWriter();
  await promise_rejects_exactly(t, theError, settled(writer.write('a')));
}, 'A thenable returned by write() is awaited');

promise_test(async t => {
  const hostile = {
    get then() {
      throw theError;
    },
  };
  const writer = new WritableStream({ write: () => hostile }).getWriter();
  await promise_rejects_exactly(t, theError, settled(writer.write('a')));
  await promise_rejects_exactly(t, theError, writer.closed);
}, 'A throwing then getter on what write() returns errors the stream');

promise_test(async t => {
  const writer = new WritableStream({ write: () => Promise.reject(undefined) }).getWriter();
  await promise_rejects_exactly(t, undefined, settled(writer.write('a')));
  assert_equals(writer.desiredSize, null);
  await promise_rejects_exactly(t, undefined, settled(writer.write('b')));
}, 'undefined is an error like any other');

promise_test(async t => {
  const [stream, controller] = make(WritableStream);
  controller.signal.addEventListener('abort', () => controller.error(theError));
  await promise_rejects_exactly(t, theError, settled(stream.abort('why')));
}, "abort() rejects if a listener on the controller's signal errors a stream that is still starting");
