import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { HERMES, inBareV8, inHermes, inQuickJS, noTools } from './engines.mjs';
import { describeUnless, fromRoot, missingEngine } from './hosts.mjs';

const require = createRequire(import.meta.url);
const read = path => readFileSync(fromRoot(path), 'utf8');

/** Takes away what came after ES5, but for Promise and the typed arrays that byte streams are made of. */
const BACK_TO_ES5 = `(function (global) {
  function remove(target, names) { names.split(' ').forEach(function (name) { delete target[name]; }); }
  remove(Object, 'assign entries values fromEntries is setPrototypeOf getOwnPropertySymbols getOwnPropertyDescriptors hasOwn');
  remove(Array, 'from of');
  remove(Array.prototype, 'at includes find findIndex fill flat flatMap keys values entries copyWithin');
  remove(String.prototype, 'at includes startsWith endsWith repeat padStart');
  remove(Number, 'isFinite isInteger isNaN isSafeInteger');
  remove(Math, 'trunc sign clz32');
  remove(Promise.prototype, 'finally');
  remove(ArrayBuffer.prototype, 'transfer transferToFixedLength detached');
  remove(global, 'Symbol Proxy Reflect Map Set WeakMap WeakSet WeakRef BigInt BigInt64Array BigUint64Array SharedArrayBuffer globalThis');
})(this)`;

const TOUR = {
  pipeline: [2, 4, 6],
  tee: [
    ['a', 'b'],
    ['a', 'b'],
  ],
  byob: [1, 2, 3],
  byteTee: [[1], [1]],
  values: [1, 2],
  abort: 'why',
  transformerCancel: 'why',
  signal: 'AbortError',
  fake: 'TypeError',
};

/** Loads a bundle, and points `streams` at its classes. */
const loading = (bundle, source = read(`dist/${bundle}`)) => [
  source,
  `var streams = ${bundle.startsWith('ponyfill') ? 'WebStreamsPolyfill' : 'this'}`,
];

async function assertTour(engine, scripts) {
  assert.deepEqual(JSON.parse(await engine([...scripts, read('test/hosts/guest/es5-scenario.js')])), TOUR);
}

/** Encodes a split character and decodes it again, and then decodes what is not bytes. */
const TEXT_TOUR = `
  function firstOf(chunk, second, Encoder) {
    var start = function (controller) { controller.enqueue(chunk); controller.enqueue(second); };
    return new ReadableStream({ start: start }).pipeThrough(new Encoder()).pipeThrough(new TextDecoderStream())
      .getReader().read().then(function (result) { return escape(result.value); }, function (error) { return error.name; });
  }
  Promise.all([firstOf('\\ud83d', '\\ude00', TextEncoderStream), firstOf(1, 2, TransformStream)]).then(function (results) {
    print([results, typeof TextDecoder].join());
  })`;

async function assertText(engine, scripts) {
  assert.equal((await engine([...scripts, TEXT_TOUR])).trim(), '%uD83D%uDE00,TypeError,undefined');
}

/** React Native's preset, with the helpers inlined since there is no bundler here to find them. */
function forReactNative(source) {
  const presets = [
    [require('@react-native/babel-preset'), { enableBabelRuntime: false, disableImportExportTransform: true }],
  ];
  const options = { presets, filename: 'bundle.js', sourceType: 'script', babelrc: false, configFile: false };
  return require('@babel/core').transformSync(source, options).code;
}

describe('Old and small engines', function () {
  this.timeout(180_000);
  const ES5_BUNDLES = ['ponyfill.es5.js', 'polyfill.es5.js'];

  describeUnless(noTools, 'The ES5 builds', () => {
    for (const bundle of ES5_BUNDLES) {
      it(`${bundle} parses as ES5`, () => void require('acorn').parse(read(`dist/${bundle}`), { ecmaVersion: 5 }));
    }
  });

  for (const [name, engine, missing, bundles] of [
    ['Hermes', inHermes, missingEngine(HERMES), ES5_BUNDLES],
    ['QuickJS', inQuickJS, noTools, [...ES5_BUNDLES, 'ponyfill.js', 'polyfill.js', 'polyfill.replace.js']],
    ['V8 with no host', inBareV8, undefined, ['polyfill.js', 'polyfill.replace.js']],
    ['V8 cut back to ES5', scripts => inBareV8([BACK_TO_ES5, ...scripts]), undefined, ES5_BUNDLES],
  ]) {
    describeUnless(missing, name, () => {
      for (const bundle of bundles) {
        it(`runs ${bundle}, loaded twice`, () => assertTour(engine, [...loading(bundle), ...loading(bundle)]));
        if (bundle.startsWith('polyfill')) it(`${bundle} adds text streams`, () => assertText(engine, loading(bundle)));
      }
    });
  }

  describeUnless(noTools ?? missingEngine(HERMES), "Hermes with React Native's Babel preset", () => {
    const compiled = {};
    const compiling = bundle => loading(bundle, (compiled[bundle] ??= forReactNative(read(`dist/${bundle}`))));

    for (const bundle of ['ponyfill.js', 'polyfill.js']) {
      it(`runs ${bundle}`, () => assertTour(inHermes, compiling(bundle)));

      it(`${bundle} leaves Object.prototype alone`, () => {
        const keys = 'print(Reflect.ownKeys(Object.prototype).map(String).join())';
        const [before, after] = inHermes([
          keys,
          ...compiling(bundle),
          'new streams.ReadableStream().values()',
          keys,
        ]).split('\n');
        assert.equal(after, before);
      });
    }

    const SHIMS = {
      'the usual shim': "Symbol.asyncIterator = Symbol.asyncIterator || Symbol.for('Symbol.asyncIterator')",
      'a shim with a symbol of its own': "Symbol.asyncIterator = Symbol('Symbol.asyncIterator')",
    };
    const LOOP = `(async () => {
      const chunks = [];
      for await (const chunk of streams.ReadableStream.from(streams.ReadableStream.from([1, 2]))) chunks.push(chunk);
      for await (const chunk of streams.ReadableStream.from([3]).values()) chunks.push(chunk);
      async function* four() { yield 4; }
      for await (const chunk of streams.ReadableStream.from(four())) chunks.push(chunk);
      return chunks;
    })().then(print, print)`;

    it('has no Symbol.asyncIterator of its own', () => {
      assert.equal(inHermes(['print(typeof Symbol.asyncIterator)']).trim(), 'undefined');
    });

    for (const [bundle, load] of [
      ['polyfill.es5.js', loading],
      ['ponyfill.es5.js', loading],
      ['polyfill.js', compiling],
    ]) {
      const assertLoops = scripts => assert.equal(inHermes([...scripts, forReactNative(LOOP)]).trim(), '1,2,3,4');
      it(`${bundle} iterates with no shim`, () => assertLoops(load(bundle)));
      for (const [name, shim] of Object.entries(SHIMS)) {
        it(`${bundle} iterates with ${name} before it`, () => assertLoops([shim, ...load(bundle)]));
        it(`${bundle} iterates with ${name} after it`, () => assertLoops([...load(bundle), shim]));
      }
    }
  });
});
