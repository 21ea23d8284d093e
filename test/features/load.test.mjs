import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { evaluate } from '../../scripts/engines/engines.mjs';

const DIST = new URL('../../dist/', import.meta.url);
const ENTRIES = ['polyfill.iteration.js', 'polyfill.from.js'];
const PARTS = [...ENTRIES, 'polyfill.load.transformer-cancel.mjs', 'polyfill.load.byte-tee.mjs'];
const sourceOf = file => readFileSync(new URL(file, DIST), 'utf8');

/** Runs `action` in a new Node, with a function that loads the loader in the given way. */
function inNode(action, way) {
  const getLoader = {
    import: `import(${JSON.stringify(new URL('polyfill.load.mjs', DIST))})`,
    require: `import('node:module').then(({ createRequire }) =>
      createRequire(${JSON.stringify(fileURLToPath(DIST))})('./polyfill.load.js'))`,
  }[way];
  return evaluate('node', `async () => (${action})((await ${getLoader}).loadPolyfill)`);
}

for (const way of ['import', 'require']) {
  describe(`loadPolyfill() in Node, by ${way}`, () => {
    it('changes nothing on a host that lacks nothing', async () => {
      const isUnchanged = async loadPolyfill => {
        const parts = () => [ReadableStream, ReadableStream.from, TransformStream, ReadableStream.prototype.getReader];
        const before = parts();
        await loadPolyfill({ transfer: true });
        return parts().every((part, index) => part === before[index]);
      };
      assert.equal(await inNode(isUnchanged, way), true);
    });

    it('keeps the classes of a host that lacks only iteration and from()', async () => {
      const action = async loadPolyfill => {
        const Host = ReadableStream;
        delete Host.from;
        delete Host.prototype.values;
        delete Host.prototype[Symbol.asyncIterator];
        await Promise.all([loadPolyfill(), loadPolyfill()]);
        const chunks = [];
        for await (const chunk of ReadableStream.from([1, 2])) chunks.push(chunk);
        return [chunks, ReadableStream === Host];
      };
      assert.deepEqual(await inNode(action, way), [[1, 2], true]);
    });

    it('brings the core for a class that is missing, or only has the name', async () => {
      const action = async loadPolyfill => {
        delete globalThis.CountQueuingStrategy;
        globalThis.WritableStream = (await import('node:stream')).Writable;
        await loadPolyfill();
        return [new WritableStream({}, new CountQueuingStrategy({ highWaterMark: 3 })).getWriter().desiredSize];
      };
      assert.deepEqual(await inNode(action, way), [3]);
    });

    it('refuses options that are not an object', async () => {
      const action = loadPolyfill => loadPolyfill(true).catch(String);
      assert.equal(await inNode(action, way), 'TypeError: The options must be an object');
    });
  });
}

describe('A feature that cannot help', () => {
  for (const file of PARTS) {
    it(`${file} leaves a host alone that has no streams, or stubs of them`, () => {
      for (const globals of [{}, { ReadableStream: class {}, TransformStream: class {} }]) {
        const describeHost = () => Object.values(globals).map(Class => [Class, Class.prototype].map(Reflect.ownKeys));
        const before = describeHost();
        runInNewContext(sourceOf(file), globals);
        assert.deepEqual(describeHost(), before);
      }
    });
  }

  it('leaves frozen classes alone', async () => {
    const action = async sources => {
      const { runInThisContext } = await import('node:vm');
      delete ReadableStream.from;
      delete ReadableStream.prototype.values;
      // This class ignores cancel(), and only its controllers could be changed.
      const Host = (globalThis.TransformStream = class extends TransformStream {
        constructor() {
          super();
        }
      });
      const { enqueue } = TransformStreamDefaultController.prototype;
      [ReadableStream, ReadableStream.prototype, Host.prototype].forEach(Object.freeze);
      for (const source of sources) runInThisContext(source);
      const added = ['from' in ReadableStream, 'values' in ReadableStream.prototype];
      return [...added, TransformStream !== Host, TransformStreamDefaultController.prototype.enqueue !== enqueue];
    };
    assert.deepEqual(await evaluate('node', action, { args: [PARTS.map(sourceOf)] }), [false, false, false, false]);
  });
});
