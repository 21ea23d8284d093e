// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

promise_test(async () => {
  const finishers = [];
  const [source, controller] = make(ReadableStream, { type: 'bytes' });
  const destination = new WritableStream({ write: () => new Promise(resolve => finishers.push(resolve)) });
  const pipe = source.pipeTo(destination, { preventClose: true });
  for (const byte of [1, 2]) {
    controller.enqueue(Uint8Array.of(byte));
    await quiet();
  }
  controller.close();
  finishers[0]();
  assert_equals(await stateOf(pipe), 'pending');
  finishers[1]();
  await settled(pipe);
}, 'A pipe of bytes with preventClose waits for its last write');

/** A pipe that has written one chunk to a sink whose start() is still running. */
async function pipeToStartingSink() {
  const [source, sourceController] = make(ReadableStream);
  let sinkController, finishStart;
  function start(controller) {
    sinkController = controller;
    return new Promise(resolve => (finishStart = resolve));
  }
  const pipe = handled(source.pipeTo(new WritableStream({ start })));
  sourceController.enqueue('a');
  await quiet();
  return { pipe, sourceController, sinkController, finishStart };
}

promise_test(async t => {
  const { pipe, sourceController, sinkController, finishStart } = await pipeToStartingSink();
  sourceController.error(theError);
  await quiet();
  sinkController.error(new Error('later'));
  finishStart();
  await promise_rejects_exactly(t, theError, settled(pipe));
}, "A pipe keeps its source's error when the write that it waits for then fails");

promise_test(async t => {
  const { pipe, sinkController, finishStart } = await pipeToStartingSink();
  sinkController.error(theError);
  assert_equals(await stateOf(pipe), 'pending');
  finishStart();
  await promise_rejects_exactly(t, theError, settled(pipe));
}, 'A pipe shuts down when its destination is errored, not while it is erroring');

promise_test(async t => {
  const aborter = new AbortController();
  const [source, controller] = make(ReadableStream);
  aborter.signal.addEventListener('abort', () => {
    try {
      controller.close();
    } catch {
      // The pipe may have cancelled it already.
    }
  });
  const log = [];
  const sink = { close: () => void log.push('close'), abort: () => void log.push('abort') };
  const pipe = source.pipeTo(new WritableStream(sink), { signal: aborter.signal });
  await quiet();
  aborter.abort(theError);
  await promise_rejects_exactly(t, theError, settled(pipe));
  assert_array_equals(log, ['abort']);
}, 'An aborted pipe aborts its sink even if an earlier listener on the signal closes the source');
