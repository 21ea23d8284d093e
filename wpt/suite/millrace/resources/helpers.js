'use strict';

self.theError = new Error('the error');

/** Resolves when the streams have done all that they can do without being prompted. */
self.quiet = async () => {
  for (let i = 0; i < 4; i++) await new Promise(resolve => step_timeout(resolve, 0));
};

/** What has become of a promise once things are quiet. A hang is then a failure of one subtest, not of the file. */
self.stateOf = async promise => {
  let state = 'pending';
  promise.then(
    () => (state = 'fulfilled'),
    () => (state = 'rejected'),
  );
  await quiet();
  return state;
};

self.settled = async promise => {
  assert_not_equals(await stateOf(promise), 'pending', 'the promise must settle');
  return promise;
};

/** A stream together with its controller. */
self.make = (Stream, underlying = {}, ...strategies) => {
  let controller;
  const stream = new Stream({ ...underlying, start: c => void (controller = c) }, ...strategies);
  return [stream, controller];
};

self.streamOf = chunks =>
  new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });

self.readAll = async stream => {
  const reader = stream.getReader();
  const chunks = [];
  for (let result; !(result = await reader.read()).done;) chunks.push(result.value);
  return chunks;
};

/** An object that logs the name of each property read from it. */
self.spy = (log, values = {}) =>
  new Proxy(values, {
    get(target, name) {
      log.push(String(name));
      return target[name];
    },
  });

/** The same promise, whose rejection does not count as unhandled. */
self.handled = promise => (promise.catch(() => {}), promise);
