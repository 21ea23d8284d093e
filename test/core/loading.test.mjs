import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import vm from 'node:vm';
import { Linter } from 'eslint';
import { PROCESS_TIMEOUT, inFreshProcess } from './support/fresh-process.mjs';
import { BUILDS, INTERFACES } from './support/interfaces.mjs';

const require = createRequire(import.meta.url);
const sourceOf = file => readFileSync(require.resolve(`millrace/dist/${file}`), 'utf8');

/** Runs a script in a realm that has only the language's own globals and, like a page with a CSP, no eval. */
function runWithoutEval(file) {
  const realm = vm.createContext({}, { codeGeneration: { strings: false } });
  vm.runInContext(sourceOf(file), realm);
  return realm;
}

describe('Loading', function () {
  this.timeout(PROCESS_TIMEOUT);

  for (const entry of ['millrace', 'millrace/es5']) {
    it(`import and require of ${entry} give the same classes`, async () => {
      const [imported, required] = [await import(entry), require(entry)];
      for (const name of Object.keys(INTERFACES)) {
        assert.equal(typeof imported[name], 'function');
        assert.equal(imported[name], required[name]);
      }
    });
  }

  for (const file of Object.keys(BUILDS)) {
    it(`${file} changes no global and no built-in prototype`, async () => {
      const scenario = async file => {
        const { getOwnPropertyDescriptor, getPrototypeOf, ownKeys } = Reflect;
        const asyncIterator = getPrototypeOf(getPrototypeOf(async function* () {}.prototype));
        const builtIns = [Object, Function, Promise, Symbol, ArrayBuffer, ReadableStream, WritableStream, AbortSignal];
        const holders = [asyncIterator, ...builtIns.flatMap(builtIn => [builtIn, builtIn.prototype])];
        const members = () =>
          holders.map(holder => ownKeys(holder).map(key => [key, getOwnPropertyDescriptor(holder, key)]));
        // Node defines many globals lazily, so those are compared by value.
        const globals = () => new Map(ownKeys(globalThis).map(key => [key, globalThis[key]]));
        globals();
        const [globalsBefore, membersBefore] = [globals(), members()];
        const loaded = await import(`millrace/dist/${file}`);
        const ours = loaded.default ?? loaded;
        await ours.ReadableStream.from([1]).pipeThrough(new ours.TransformStream()).pipeTo(new ours.WritableStream());
        assert.deepEqual(members(), membersBefore);
        assert.notEqual(ours.ReadableStream, ReadableStream);
        const isChanged = key => !globalsBefore.has(key) || !Object.is(globalsBefore.get(key), globalThis[key]);
        return [...globalsBefore.keys(), ...globals().keys()].filter(isChanged).map(String);
      };
      assert.deepEqual(await inFreshProcess(scenario, { argument: file }), []);
    });
  }

  for (const file of [...Object.keys(BUILDS), 'polyfill.replace.js']) {
    it(`${file} is ES2018 and has no eval or Function`, () => {
      const config = {
        languageOptions: { ecmaVersion: 2018, sourceType: file.endsWith('.mjs') ? 'module' : 'script' },
        linterOptions: { noInlineConfig: true },
        rules: { 'no-eval': 'error', 'no-new-func': 'error', 'no-implied-eval': 'error' },
      };
      const errors = new Linter().verify(sourceOf(file), config).filter(({ severity }) => severity === 2);
      assert.deepEqual(errors, []);
    });
  }

  for (const file of ['ponyfill.js', 'ponyfill.es5.js', 'polyfill.replace.js']) {
    it(`${file} works as a script where eval is forbidden and there is no web API`, async () => {
      const realm = runWithoutEval(file);
      const { ReadableStream, TransformStream } = realm.WebStreamsPolyfill ?? realm;
      const seen = [];
      for await (const chunk of ReadableStream.from([1, 2]).pipeThrough(new TransformStream())) seen.push(chunk);
      assert.deepEqual(seen, [1, 2]);
    });
  }

  it('the ponyfill as a script defines WebStreamsPolyfill and nothing else', () => {
    for (const file of ['ponyfill.js', 'ponyfill.es5.js']) {
      assert.deepEqual(Object.keys(runWithoutEval(file)), ['WebStreamsPolyfill']);
    }
  });

  it('polyfill.replace.js installs every class as Web IDL would', () => {
    const realm = runWithoutEval('polyfill.replace.js');
    for (const name of Object.keys(INTERFACES)) {
      const { value, ...flags } = vm.runInContext(`Object.getOwnPropertyDescriptor(globalThis, '${name}')`, realm);
      assert.deepEqual(flags, { writable: true, enumerable: false, configurable: true });
      assert.equal(value.name, name);
    }
  });
});
