// META: global=window,worker
// META: script=../resources/helpers.js
'use strict';

// The Standard's algorithms call nothing that a script can replace.

async function moveChunks() {
  let written = '';
  const [source, controller] = make(ReadableStream);
  const [first, second] = [source.getReader(), new WritableStream({ write: c => void (written += c) }).getWriter()];
  controller.enqueue('a');
  controller.enqueue('b');
  second.write((await first.read()).value);
  second.write((await first.read()).value);
  await second.close();
  return written;
}

async function moveBytes() {
  const [source, controller] = make(ReadableStream, { type: 'bytes' });
  controller.enqueue(Uint8Array.of(97, 98, 99));
  const { value } = await source.getReader({ mode: 'byob' }).read(new Uint8Array(2));
  return String.fromCharCode(value[0], value[1]);
}

function testWithout(label, getOwner, names, action) {
  promise_test(async () => {
    await quiet(); // The harness calls some of these as it starts a test.
    const owner = getOwner();
    const originals = names.map(name => Object.getOwnPropertyDescriptor(owner, name));
    let called = '';
    let result;
    names.forEach(name => {
      const original = owner[name];
      // The original still runs, so that an engine that fails does not hang.
      function value(...args) {
        called = name;
        return Reflect.apply(original, this, args);
      }
      if (original) Object.defineProperty(owner, name, { value, writable: true, configurable: true });
    });
    try {
      result = await action();
    } finally {
      names.forEach((name, i) =>
        originals[i] ? Object.defineProperty(owner, name, originals[i]) : delete owner[name],
      );
    }
    assert_equals(called, '', 'the patched function that was called');
    assert_equals(result, 'ab');
  }, `Chunks move without calling a patched ${label}`);
}

testWithout('timer function', () => self, ['setTimeout', 'setImmediate', 'queueMicrotask'], moveChunks);
testWithout('static method of Promise', () => Promise, ['resolve', 'reject', 'all'], moveChunks);
testWithout('method of Promise.prototype', () => Promise.prototype, ['then', 'catch', 'finally'], moveChunks);
testWithout('call() or apply()', () => Function.prototype, ['call', 'apply'], moveChunks);
testWithout('structuredClone()', () => self, ['structuredClone'], moveBytes);
testWithout('method of ArrayBuffer.prototype', () => ArrayBuffer.prototype, ['slice', 'transfer'], moveBytes);
