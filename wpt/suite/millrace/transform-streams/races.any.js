// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

async function startedTransform(transformer, ...strategies) {
  const [stream, controller] = make(TransformStream, transformer, ...strategies);
  await quiet();
  return { reader: stream.readable.getReader(), writer: stream.writable.getWriter(), controller };
}

// Here the Standard performs a transform algorithm that it has cleared, so how the write settles is not asserted.
promise_test(async () => {
  const { reader, writer } = await startedTransform();
  const states = [reader.read(), reader.cancel(theError), writer.write('a'), writer.closed].map(stateOf);
  const [read, ...others] = await Promise.all(states);
  assert_equals(read, 'fulfilled');
  assert_false(others.includes('pending'), `cancel(), write() and closed are ${others}`);
}, 'read(), cancel() and write() in one turn all settle');

promise_test(async t => {
  const { reader, writer } = await startedTransform();
  const write = handled(writer.write('a'));
  await settled(reader.cancel(theError));
  await promise_rejects_exactly(t, theError, settled(write));
}, 'Cancelling rejects a write that is held back by backpressure');

promise_test(async () => {
  const log = [];
  const transformer = { flush: () => void log.push('flush'), cancel: () => void log.push('cancel') };
  const { reader, writer } = await startedTransform(transformer);
  await Promise.all([writer.close(), reader.cancel(theError)].map(stateOf));
  assert_array_equals(log, ['flush']);
}, 'close() and then cancel() in one turn call flush() alone');

promise_test(async () => {
  const reasons = [];
  const { reader, writer } = await startedTransform({ cancel: reason => void reasons.push(reason) });
  await Promise.all([writer.abort('abort'), reader.cancel('cancel')].map(stateOf));
  assert_array_equals(reasons, ['abort']);
}, 'abort() and then cancel() in one turn call cancel() once');

promise_test(async t => {
  const { reader, writer, controller } = await startedTransform({}, undefined, { highWaterMark: 5 });
  controller.enqueue('a');
  controller.terminate();
  await promise_rejects_js(t, TypeError, settled(writer.closed));
  assert_equals((await settled(reader.read())).value, 'a');
  assert_true((await settled(reader.read())).done);
}, 'terminate() keeps what was enqueued before it');

promise_test(async () => {
  const seen = [];
  const transform = chunk => void seen.push(chunk);
  const { reader, writer } = await startedTransform({ transform });
  for (const chunk of 'abc') writer.write(chunk);
  await quiet();
  assert_array_equals(seen, [], 'before any read');
  reader.read();
  await quiet();
  assert_array_equals(seen, ['a', 'b', 'c']);
}, 'One read draws writes through a transform for as long as it enqueues nothing');

promise_test(async t => {
  const { reader, writer } = await startedTransform();
  const cancel = reader.cancel(theError);
  assert_equals(writer.desiredSize, 1);
  await settled(cancel);
  await promise_rejects_exactly(t, theError, writer.closed);
}, 'Cancelling errors the writable side after cancel() has returned, even with no transformer.cancel');

promise_test(async t => {
  const { writer } = await startedTransform();
  await Promise.all([writer.close(), writer.abort(theError)].map(stateOf));
  await promise_rejects_exactly(t, theError, settled(writer.ready));
}, 'abort() during a close() rejects ready');
