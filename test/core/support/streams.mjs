// Streams that a test drives by hand, and ways to look at promises without waiting for them.

import assert from 'node:assert/strict';
import { ReadableStream, TransformStream, WritableStream } from 'millrace';

const { setImmediate } = globalThis;

/** Resolves once every microtask has run, so that "has not happened yet" means "will not happen by itself". */
export const idle = () => new Promise(resolve => setImmediate(resolve));

export const boom = new Error('boom');
export const other = new Error('other');

export function fail() {
  throw boom;
}

export function deferred() {
  const gate = {};
  gate.promise = new Promise((resolve, reject) => Object.assign(gate, { resolve, reject }));
  return gate;
}

/** An object whose `state` and `value` follow the promise's. */
export function track(promise) {
  const tracked = { state: 'pending' };
  promise.then(
    value => Object.assign(tracked, { state: 'fulfilled', value }),
    value => Object.assign(tracked, { state: 'rejected', value }),
  );
  return tracked;
}

export async function assertPending(promise) {
  const tracked = track(promise);
  await idle();
  assert.equal(tracked.state, 'pending');
}

/** Unlike `assert.rejects`, this wants the very same value. */
export async function rejectsWith(promise, expected) {
  const [outcome] = await Promise.allSettled([promise]);
  assert.equal(outcome.status, 'rejected');
  assert.equal(outcome.reason, expected);
}

export const chunkOf = value => ({ done: false, value });
export const END = { done: true, value: undefined };
export const bytes = (...values) => Uint8Array.from(values);

export async function readAll(stream) {
  const reader = stream.getReader();
  const chunks = [];
  for (let result; !(result = await reader.read()).done;) chunks.push(result.value);
  return chunks;
}

export function streamOf(...chunks) {
  return new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });
}

/** A readable stream, its controller, how often it has pulled and why it was cancelled. */
export function source(methods = {}, strategy = undefined) {
  const probe = { pulls: 0, cancels: [] };
  probe.stream = new ReadableStream(
    {
      ...methods,
      start: controller => ((probe.controller = controller), methods.start?.(controller)),
      pull: controller => (probe.pulls++, methods.pull?.(controller)),
      cancel: reason => (probe.cancels.push(reason), methods.cancel?.(reason)),
    },
    strategy,
  );
  return probe;
}

export const byteSource = (methods, strategy) => source({ ...methods, type: 'bytes' }, strategy);

export const byob = stream => stream.getReader({ mode: 'byob' });

/** Writes into the controller's current request and responds. */
export function respondWith(controller, ...values) {
  controller.byobRequest.view.set(values);
  controller.byobRequest.respond(values.length);
}

/** A writable stream, its controller, and what its sink has been told. */
export function sink(methods = {}, strategy = undefined) {
  const probe = { written: [], closes: 0, aborts: [] };
  probe.stream = new WritableStream(
    {
      start: controller => ((probe.controller = controller), methods.start?.(controller)),
      write: (chunk, controller) => (probe.written.push(chunk), methods.write?.(chunk, controller)),
      close: () => (probe.closes++, methods.close?.()),
      abort: reason => (probe.aborts.push(reason), methods.abort?.(reason)),
    },
    strategy,
  );
  return probe;
}

/** A sink whose writes last until the test settles them, through `writes`. */
export function slowSink(methods = {}, strategy = undefined) {
  const writes = [];
  const write = () => writes[writes.push(deferred()) - 1].promise;
  return Object.assign(sink({ ...methods, write }, strategy), { writes });
}

/** A transform stream's controller, with a reader and a writer on its sides. */
export function transform(methods = {}, ...strategies) {
  const probe = {};
  const start = controller => ((probe.controller = controller), methods.start?.(controller));
  const { readable, writable } = new TransformStream({ ...methods, start }, ...strategies);
  return Object.assign(probe, { reader: readable.getReader(), writer: writable.getWriter() });
}
