// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

function idlePipe(options) {
  const aborter = new AbortController();
  const [source, controller] = make(ReadableStream);
  const destination = new WritableStream();
  const pipe = source.pipeTo(destination, { ...options, signal: aborter.signal });
  return { aborter, source, controller, destination, pipe };
}

for (const options of [{ preventCancel: true }, { preventCancel: true, preventAbort: true }]) {
  promise_test(
    async t => {
      const { aborter, source, controller, destination, pipe } = idlePipe(options);
      await quiet();
      aborter.abort(theError);
      await promise_rejects_exactly(t, theError, settled(pipe));
      assert_false(source.locked, 'source');
      assert_false(destination.locked, 'destination');
      controller.enqueue('a');
      assert_equals((await settled(source.getReader().read())).value, 'a');
    },
    `An idle pipe aborted with ${Object.keys(options).join(' and ')} rejects, unlocks and takes no later chunk`,
  );
}

promise_test(async () => {
  const { aborter, source, destination, pipe, controller } = idlePipe({ preventClose: true });
  controller.close();
  await settled(pipe);
  aborter.abort(theError);
  await settled(destination.getWriter().write('a'));
  assert_false(source.locked);
}, 'Aborting the signal of a finished pipe does nothing');

// The pipe adds an algorithm to the signal, which is not an event listener.
promise_test(async () => {
  const { aborter, pipe } = idlePipe();
  aborter.signal.dispatchEvent(new Event('abort'));
  assert_equals(await stateOf(pipe), 'pending');
}, 'An abort event dispatched by a script does not abort a pipe');

promise_test(async t => {
  const aborter = new AbortController();
  aborter.signal.addEventListener('abort', event => event.stopImmediatePropagation());
  const pipe = new ReadableStream().pipeTo(new WritableStream(), { signal: aborter.signal });
  aborter.abort(theError);
  await promise_rejects_exactly(t, theError, settled(pipe));
}, 'A listener that stops the abort event does not keep a pipe from aborting');

promise_test(async t => {
  const aborter = new AbortController();
  const { signal } = aborter;
  const pipes = Array.from({ length: 8 }, () => new ReadableStream().pipeTo(new WritableStream(), { signal }));
  aborter.abort(theError);
  await settled(Promise.all(pipes.map(pipe => promise_rejects_exactly(t, theError, pipe))));
}, 'One signal aborts every pipe that shares it');

promise_test(async t => {
  const aborter = new AbortController();
  const written = [];
  function write(chunk) {
    written.push(chunk);
    if (chunk === 2) aborter.abort(theError);
  }
  const source = streamOf([1, 2, 3, 4, 5, 6, 7, 8]);
  const options = { signal: aborter.signal, preventCancel: true, preventAbort: true };
  const pipe = source.pipeTo(new WritableStream({ write }, { highWaterMark: 3 }), options);
  await promise_rejects_exactly(t, theError, settled(pipe));
  assert_array_equals([...written, ...(await readAll(source))], [1, 2, 3, 4, 5, 6, 7, 8]);
}, 'After an abort from inside write(), each chunk has been written or is still in the source');
