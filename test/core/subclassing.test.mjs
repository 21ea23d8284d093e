import assert from 'node:assert/strict';
import * as millrace from 'millrace';
import { fail, readAll, sink, streamOf } from './support/streams.mjs';

const { ReadableStream, TransformStream, WritableStream } = millrace;

describe('Subclassing', () => {
  const constructible = {
    ReadableStream: [() => ({}), 'locked', false],
    WritableStream: [() => ({}), 'locked', false],
    TransformStream: [() => ({}), 'readable', ReadableStream],
    ReadableStreamDefaultReader: [() => new ReadableStream(), 'releaseLock'],
    ReadableStreamBYOBReader: [() => new ReadableStream({ type: 'bytes' }), 'releaseLock'],
    WritableStreamDefaultWriter: [() => new WritableStream(), 'desiredSize', 1],
    CountQueuingStrategy: [() => ({ highWaterMark: 3 }), 'highWaterMark', 3],
    ByteLengthQueuingStrategy: [() => ({ highWaterMark: 3 }), 'highWaterMark', 3],
  };

  for (const [name, [argument, member, expected]] of Object.entries(constructible)) {
    it(`an instance of a subclass of ${name} is genuine`, () => {
      class Sub extends millrace[name] {
        own = 'field';
      }
      const instance = new Sub(argument());
      assert.equal(Object.getPrototypeOf(instance), Sub.prototype);
      assert.deepEqual(Object.keys(instance), ['own']);
      const value = member === 'releaseLock' ? instance.releaseLock() : instance[member];
      assert.equal(typeof value === 'object' ? value.constructor : value, expected);
    });
  }

  it("a subclass's fields do not collide with internals, whatever their names", async () => {
    const names = [...'abcdefghijklmnopqrstuvwxyz', 'state', '_state', 'reader', 'writer', 'queue', 'shell', 'stream'];
    const crowded = Base =>
      class extends Base {
        constructor(...args) {
          super(...args);
          for (const name of names) this[name] = 'mine';
        }
      };
    const written = [];
    await new (crowded(ReadableStream))({ start: c => (c.enqueue('a'), c.close()) })
      .pipeThrough(new (crowded(TransformStream))())
      .pipeTo(new (crowded(WritableStream))({ write: chunk => written.push(chunk) }));
    assert.deepEqual(written, ['a']);
  });

  it('tee() and from() make plain streams', () => {
    class Sub extends ReadableStream {}
    for (const made of [...new Sub().tee(), Sub.from([])]) assert.equal(made.constructor, ReadableStream);
  });

  it('pipes, tees and iteration call no overridden method', async () => {
    const overridden = stream =>
      Object.assign(stream, { getReader: fail, getWriter: fail, cancel: fail, close: fail, pipeTo: fail });
    const { stream, written } = sink();
    await ReadableStream.prototype.pipeTo.call(overridden(streamOf(1)), overridden(stream));
    for await (const chunk of overridden(streamOf(2))) written.push(chunk);
    written.push(...(await readAll(overridden(streamOf(3)).pipeThrough(new TransformStream()))));
    written.push(...(await readAll(overridden(streamOf(4)).tee()[0])));
    assert.deepEqual(written, [1, 2, 3, 4]);
  });

  it('the ES5 classes can be extended with class syntax, and by calling them', async () => {
    const { ReadableStream: Base } = await import('millrace/es5');
    class Modern extends Base {}
    function Old(underlyingSource) {
      Base.call(this, underlyingSource);
    }
    Old.prototype = Object.create(Base.prototype);
    for (const Sub of [Modern, Old]) {
      assert.deepEqual(await readAll(new Sub({ start: c => (c.enqueue('a'), c.close()) })), ['a']);
    }
  });
});
