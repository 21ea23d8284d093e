import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { BUILDS, INTERFACES, instancesOf } from './support/interfaces.mjs';
import { boom, byteSource, idle, sink, slowSink, source } from './support/streams.mjs';

for (const [file, build] of Object.entries(BUILDS)) {
  describe(`Internals in ${file}`, () => {
    it('do not show as own names or in JSON', () => {
      for (const instance of [...Object.values(instancesOf(build)), new build.ReadableStream().values()]) {
        assert.deepEqual(Object.getOwnPropertyNames(instance), []);
        assert.equal(JSON.stringify(instance), '{}');
      }
    });

    it('do not show in for...in, which lists the public members', () => {
      for (const [name, instance] of Object.entries(instancesOf(build))) {
        const listed = [];
        for (const key in instance) listed.push(key);
        const { attributes, operations } = INTERFACES[name];
        assert.deepEqual(listed.sort(), [...attributes, ...Object.keys(operations)].sort());
      }
    });
  });
}

describe("Node's console", () => {
  it('names every object, in a few lines', () => {
    for (const [name, instance] of Object.entries(instancesOf(BUILDS['ponyfill.js']))) {
      const shown = inspect(instance, { depth: Infinity });
      assert.ok(shown.startsWith(`${name} `), shown);
      assert.ok(shown.split('\n').length < 40, shown);
    }
  });

  it("shows a readable stream's state", () => {
    const { stream, controller } = source();
    controller.enqueue('a');
    controller.close();
    assert.match(inspect(stream), /state: 'readable'.*locked: false.*closing: true.*queuedChunks: 1/s);
    controller.error(boom);
    assert.match(inspect(stream), /state: 'errored'.*boom/s);
    assert.match(inspect(byteSource().stream), /supportsBYOB: true/);
  });

  it("shows a writable stream's state", async () => {
    const { stream } = slowSink();
    stream.getWriter().write('a');
    await idle();
    assert.match(inspect(stream), /state: 'writable'.*locked: true.*queuedChunks: 1/s);
  });

  it('shows a released reader or writer without a stream', () => {
    for (const lock of [source().stream.getReader(), sink().stream.getWriter()]) {
      assert.match(inspect(lock), /stream: \w+Stream/);
      lock.releaseLock();
      assert.match(inspect(lock), /stream: undefined/);
    }
  });
});
