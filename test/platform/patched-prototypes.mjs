// Run in a process of its own: patches every prototype that millrace/platform might use, and prints what was touched.

import * as millrace from 'millrace';
import * as platform from 'millrace/platform';

const { ReadableStream, TransformStream, WritableStream } = millrace;
const { defineProperty, getOwnPropertyDescriptor, getOwnPropertyNames } = Object;
const { apply } = Reflect;
const touched = [];
const results = { written: [] };
let isWatching = false;

function note(name) {
  if (isWatching) touched[touched.length] = name;
}

function spyOn(prototype, label) {
  for (const name of getOwnPropertyNames(prototype)) {
    const descriptor = getOwnPropertyDescriptor(prototype, name);
    const key = descriptor.get ? 'get' : 'value';
    const original = descriptor[key];
    if (name === 'constructor' || typeof original !== 'function' || !descriptor.configurable) continue;
    descriptor[key] = function (...args) {
      note(`${label}.${name}`);
      return apply(original, this, args);
    };
    defineProperty(prototype, name, descriptor);
  }
}

const TypedArray = Object.getPrototypeOf(Uint8Array);
const builtIns = { Promise, WeakMap, Function, ArrayBuffer, TypedArray, Array };
const source = Uint8Array.of(1, 2, 3);
for (const [label, { prototype }] of Object.entries({ ...millrace, ...builtIns }))
  if (prototype) spyOn(prototype, label);
const members = 'then start pull cancel type size highWaterMark write close abort flush mode signal preventClose';
for (const name of `${members} autoAllocateChunkSize readableType`.split(' ')) {
  defineProperty(Object.prototype, name, {
    get: () => note(`Object.prototype.${name}`),
    set(value) {
      defineProperty(this, name, { __proto__: null, value, writable: true, enumerable: true, configurable: true });
    },
  });
}

// A subclass's own super() call is the Standard's constructor, which reads nothing when given nothing.
const [bytes, letters, objects] = [1, 2, 3].map(() => new ReadableStream());
const [sink, doomed] = [1, 2].map(() => new WritableStream());
const pair = new TransformStream();
const record = event => void (results.written[results.written.length] = event);
isWatching = true;

platform.setUpByteReadable(bytes, {
  async pull() {
    platform.pullFromBytes(bytes, source);
    platform.closeReadable(bytes);
  },
});
platform.readAllBytes(platform.getReader(bytes), all => (results.bytes = all), record);

platform.setUpWritable(sink, { write: async chunk => record(chunk), close: () => record('close') });
const writer = platform.getWriter(sink);
platform.writeChunk(writer, 'a');
platform.release(writer);
platform.setUpTransform(pair, { transform: async chunk => void platform.enqueue(pair, chunk) });
platform.setUpReadable(letters, {});
platform.enqueue(letters, 'b');
platform.closeReadable(letters);
platform.pipeTo(platform.createProxy(platform.pipeThrough(letters, pair, {})), sink);

platform.setUpReadable(objects);
platform.enqueue(objects, 'c');
const request = { chunkSteps: chunk => (results.cloned = chunk), closeSteps: record, errorSteps: record };
platform.readChunk(platform.getReader(platform.tee(objects)[1]), request);

platform.setUpWritable(doomed, { write: record, abort: reason => void (results.aborted = reason) });
// Node's own AbortController is not proof against patching.
isWatching = false;
platform.abort(doomed, 'why');
isWatching = true;

// Microtasks alone finish the work, before any of Node's own code runs.
for (let tick = 0; tick < 200; tick++) await undefined;
isWatching = false;
console.log(JSON.stringify({ touched, results: { ...results, bytes: [...results.bytes] } }));
