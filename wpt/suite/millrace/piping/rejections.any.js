// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

// The harness fails a file that leaves a rejection unhandled, so each of these ends by waiting for one.
const fail = () => Promise.reject(theError);

promise_test(async t => {
  const destination = new WritableStream({ write: fail }, { highWaterMark: 10 });
  await promise_rejects_exactly(t, theError, settled(streamOf([1, 2, 3]).pipeTo(destination)));
  await quiet();
}, 'A failing sink with more writes queued rejects the pipe and nothing else');

promise_test(async t => {
  const readable = streamOf([1, 2, 3]).pipeThrough(new TransformStream({ transform: fail }));
  await promise_rejects_exactly(t, theError, settled(readAll(readable)));
  await quiet();
}, 'A failing transform rejects the read and nothing else');

promise_test(async t => {
  const cancelError = new Error('from cancel()');
  const [source, controller] = make(ReadableStream, { cancel: () => Promise.reject(cancelError) });
  controller.enqueue(1);
  await promise_rejects_exactly(t, cancelError, settled(source.pipeTo(new WritableStream({ write: fail }))));
  await quiet();
}, "A source that fails to cancel after its sink failed gives the pipe the source's error and nothing else");

promise_test(async t => {
  const [source, controller] = make(ReadableStream);
  const [read] = source.tee();
  controller.error(theError);
  await promise_rejects_exactly(t, theError, settled(readAll(read)));
  await quiet();
}, 'An error is not reported for a branch that nobody reads');
