import assert from 'node:assert/strict';
import { BUILDS, INTERFACES, instancesOf } from './support/interfaces.mjs';

const WRONG_THIS = { name: 'TypeError', message: /Illegal invocation/ };

function lookAlikes(genuine) {
  const prototype = Object.getPrototypeOf(genuine);
  return [
    undefined,
    null,
    7,
    'text',
    {},
    prototype,
    Object.create(prototype),
    Object.create(genuine),
    Object.create(prototype, Object.getOwnPropertyDescriptors(genuine)),
    new Proxy(genuine, {}),
  ];
}

for (const [file, build] of Object.entries(BUILDS)) {
  describe(`Brand checks in ${file}`, () => {
    for (const [name, { attributes, operations, promises = [] }] of Object.entries(INTERFACES)) {
      it(`every member of ${name} refuses look-alikes and the other interfaces`, async () => {
        const { [name]: genuine, ...others } = instancesOf(build);
        for (const member of [...attributes, ...Object.keys(operations)]) {
          const { get, value } = Object.getOwnPropertyDescriptor(build[name].prototype, member);
          for (const receiver of [...lookAlikes(genuine), ...Object.values(others)]) {
            const use = () => (get ?? value).call(receiver);
            if (promises.includes(member)) await assert.rejects(use(), WRONG_THIS, member);
            else assert.throws(use, WRONG_THIS, member);
          }
        }
      });
    }

    it('the iterator rejects for look-alikes', async () => {
      const iterator = new build.ReadableStream().values();
      for (const receiver of [...lookAlikes(iterator), new build.ReadableStream().getReader()]) {
        await assert.rejects(iterator.next.call(receiver), WRONG_THIS);
        await assert.rejects(iterator.return.call(receiver), WRONG_THIS);
      }
    });

    it('arguments that must be streams refuse look-alikes, and lock nothing', async () => {
      const readable = new build.ReadableStream({ type: 'bytes' });
      const writable = new build.WritableStream();
      for (const fake of [...lookAlikes(readable), writable]) {
        assert.throws(() => new build.ReadableStreamDefaultReader(fake), TypeError);
        assert.throws(() => new build.ReadableStreamBYOBReader(fake), TypeError);
        assert.throws(() => readable.pipeThrough({ readable: fake, writable }), TypeError);
      }
      for (const fake of [
        ...lookAlikes(writable),
        readable,
        { locked: false, getWriter: () => writable.getWriter() },
      ]) {
        assert.throws(() => new build.WritableStreamDefaultWriter(fake), TypeError);
        assert.throws(() => readable.pipeThrough({ readable, writable: fake }), TypeError);
        await assert.rejects(readable.pipeTo(fake), TypeError);
      }
      assert.deepEqual([readable.locked, writable.locked], [false, false]);
    });

    it('a stream stays genuine when it is frozen or loses its prototype', async () => {
      const { getReader } = build.ReadableStream.prototype;
      for (const maim of [Object.freeze, stream => Object.setPrototypeOf(stream, null)]) {
        const reader = Object.freeze(getReader.call(maim(build.ReadableStream.from(['kept']))));
        assert.equal((await reader.read()).value, 'kept');
      }
    });
  });
}
