// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

promise_test(async () => {
  let pulls = 0;
  const source = new ReadableStream(
    { pull: c => (pulls < 100 ? c.enqueue(pulls++) : c.close()) },
    { highWaterMark: 0 },
  );
  source.pipeTo(new WritableStream({ write: () => new Promise(() => {}) }, { highWaterMark: 3 }));
  await quiet();
  assert_between_inclusive(pulls, 1, 3);
}, 'A pipe reads no more than a stalled destination has room for');

promise_test(async () => {
  const written = [];
  const destination = new WritableStream({ write: chunk => void written.push(chunk) });
  for (const chunks of ['ab', '', 'cd']) await settled(streamOf(chunks).pipeTo(destination, { preventClose: true }));
  assert_equals(written.join(''), 'abcd');
}, 'Pipes with preventClose can follow one another into one destination');

promise_test(async () => {
  const chunks = [Promise.resolve('a'), undefined, { then: () => assert_unreached('then()') }];
  const written = [];
  await settled(streamOf(chunks).pipeTo(new WritableStream({ write: chunk => void written.push(chunk) })));
  assert_array_equals(written, chunks);
}, 'A pipe passes on promises, thenables and undefined as they are');

promise_test(async () => {
  const source = new ReadableStream({ pull: c => c.enqueue('second') }, { highWaterMark: 0 });
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  handled(writer.write('first'));
  writer.releaseLock();
  handled(source.pipeTo(writable));
  const written = [];
  const write = chunk => (written.push(chunk) < 2 ? undefined : new Promise(() => {}));
  handled(readable.pipeTo(new WritableStream({ write })));
  await quiet();
  assert_array_equals(written, ['first', 'second']);
}, 'A pipe into a transform does not overtake a chunk that was written before it');

promise_test(async () => {
  const written = [];
  const end = streamOf(['a']).pipeThrough(new TransformStream({}, { highWaterMark: 0 }));
  handled(end.pipeTo(new WritableStream({ write: chunk => void written.push(chunk) })));
  await quiet();
  assert_array_equals(written, []);
}, 'A pipe reads nothing for a transform whose writable side has a high water mark of 0');

// These come last, because an engine that overflows its stack in them may hang.
const LENGTH = 1000;

function chain(source) {
  for (let i = 0; i < LENGTH; i++) source = source.pipeThrough(new TransformStream());
  return source;
}

promise_test(async () => {
  assert_array_equals(await readAll(chain(streamOf(['a', 'b', 'c']))), ['a', 'b', 'c']);
}, `Chunks and the close pass through ${LENGTH} transforms`);

promise_test(async t => {
  const [source, controller] = make(ReadableStream);
  const end = chain(source);
  await quiet();
  controller.error(theError);
  await promise_rejects_exactly(t, theError, readAll(end));
}, `An error passes down through ${LENGTH} transforms`);

promise_test(async () => {
  let end;
  const reason = new Promise(cancel => (end = chain(new ReadableStream({ cancel }))));
  await quiet();
  await end.cancel(theError);
  assert_equals(await reason, theError);
}, `A cancellation passes up through ${LENGTH} transforms`);
