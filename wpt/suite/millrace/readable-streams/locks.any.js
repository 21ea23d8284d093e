// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

promise_test(async t => {
  const [stream, controller] = make(ReadableStream, {}, { highWaterMark: 0 });
  const first = stream.getReader();
  const abandoned = [first.read(), first.read()].map(handled);
  first.releaseLock();
  controller.enqueue('a');
  controller.enqueue('b');
  controller.close();
  for (const read of abandoned) await promise_rejects_js(t, TypeError, settled(read));
  assert_array_equals(await settled(readAll(stream)), ['a', 'b']);
}, 'Reads abandoned by releaseLock() take no chunk');

promise_test(async t => {
  let reader;
  function pull(controller) {
    reader.releaseLock();
    controller.enqueue('a');
    controller.close();
  }
  const stream = new ReadableStream({ pull }, { highWaterMark: 0 });
  await quiet();
  reader = stream.getReader();
  await promise_rejects_js(t, TypeError, settled(reader.read()));
  assert_array_equals(await settled(readAll(stream)), ['a']);
}, 'A pull() that releases the reader keeps its chunk for the next one');

promise_test(async t => {
  const reader = streamOf([]).getReader();
  const before = reader.closed;
  reader.releaseLock();
  assert_not_equals(reader.closed, before);
  assert_equals(reader.closed, reader.closed);
  assert_equals(await stateOf(before), 'fulfilled');
  await promise_rejects_js(t, TypeError, reader.closed);
}, "Releasing a closed stream's reader replaces its closed promise once");

promise_test(async t => {
  const [stream, controller] = make(ReadableStream);
  const first = stream.getReader();
  first.releaseLock();
  const second = stream.getReader();
  first.releaseLock();
  await promise_rejects_js(t, TypeError, first.cancel());
  controller.enqueue('a');
  assert_true(stream.locked);
  assert_equals((await settled(second.read())).value, 'a');
}, 'A released reader cannot unlock or cancel the stream under its successor');

promise_test(async () => {
  const chunks = Array.from({ length: 20000 }, (_, i) => i);
  const [stream, controller] = make(ReadableStream);
  const reader = stream.getReader();
  const early = chunks.slice(10000).map(() => reader.read());
  for (const chunk of chunks) controller.enqueue(chunk);
  const results = await Promise.all([...early, ...early.map(() => reader.read())]);
  assert_equals(
    results.findIndex(({ value }, i) => value !== i),
    -1,
  );
}, 'Long backlogs of reads and of chunks keep their order');
