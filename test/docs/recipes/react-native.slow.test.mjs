import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { installedProject, writeFiles } from '../../consumers/support/project.mjs';
import { HERMES, inHermes, noTools } from '../../hosts/engines.mjs';
import { describeUnless, fromRoot, missingEngine } from '../../hosts/hosts.mjs';
import { bundleWithMetro } from '../../hosts/metro.mjs';
import { RECIPE_TOOLS, describeRecipes, missingFor } from '../support/recipes.mjs';

const noHermes = noTools ?? missingEngine(HERMES);

/** Stands in for Expo's module, which also makes its bodies from the global class. The chunks split a character. */
const EXPO_FETCH = `
  export const fetch = async () => ({
    body: new ReadableStream({
      start(controller) {
        for (const bytes of [[0x35, 0xe2, 0x82], [0xac]]) controller.enqueue(Uint8Array.from(bytes));
        controller.close();
      },
    }),
  });`;

describeRecipes('react-native', recipeHeaded => {
  const reactNative = recipeHeaded('React Native and Expo');
  describeUnless(noHermes, 'React Native, on Hermes', () => {
    const app = `
      import { streamText } from './stream-text';
      streamText('', text => print(encodeURIComponent(text))).catch(error => print(error.stack));`;
    let bundle;
    before(async () => {
      const project = await installedProject({ files: { ...reactNative.files, 'index.js': app } });
      writeFiles(project, { 'node_modules/expo/package.json': '{}', 'node_modules/expo/fetch.js': EXPO_FETCH });
      bundle = await bundleWithMetro(project, { minify: false, readsExports: true });
    });

    it('decodes a body', () => assert.equal(decodeURIComponent(inHermes([bundle])), '5\n€\n'));

    for (const [title, shim] of [
      ["with Expo's shim of Symbol.asyncIterator", "Symbol.asyncIterator = Symbol.for('Symbol.asyncIterator')"],
      ['with no shim', ''],
    ]) {
      it(`keeps classes that were installed earlier, and decodes a body, ${title}`, () => {
        const earlier = readFileSync(fromRoot('node_modules/web-streams-polyfill/dist/polyfill.es5.js'), 'utf8');
        const scripts = [earlier, shim, 'var before = ReadableStream', bundle, 'print(ReadableStream === before)'];
        assert.equal(decodeURIComponent(inHermes(scripts)), 'true\n5\n€\n');
      });
    }
  });

  const compression = recipeHeaded('Compression on Hermes');
  describeUnless(noHermes ?? missingFor(compression), 'compression, on Hermes', () => {
    const texts = Array.from({ length: 5000 }, (_, index) => `${index} Grüße 😀\n`);
    let bundle;
    before(async () => {
      const app = "import * as recipe from './gzip'; Object.assign(globalThis, recipe);";
      const project = await installedProject({ files: { ...compression.files, 'index.js': app } });
      // Metro follows no link out of the project.
      for (const name of ['compression-streams-polyfill', 'fflate']) {
        cpSync(join(RECIPE_TOOLS, name), join(project, 'node_modules', name), { recursive: true });
      }
      bundle = await bundleWithMetro(project, { minify: true, readsExports: true });
    });

    function evaluate(expression) {
      const report = `function report(value) { print(encodeURIComponent(JSON.stringify(value))); }
        ${expression}.then(report, function (error) { report({ error: error.message }); });`;
      return JSON.parse(decodeURIComponent(inHermes([bundle, report])));
    }

    /** Source text for these bytes, in chunks of 1,000. */
    function chunksOf(bytes) {
      const starts = Array.from({ length: Math.ceil(bytes.length / 1000) }, (_, index) => index * 1000);
      return `[${starts.map(start => `new Uint8Array([${bytes.subarray(start, start + 1000).join()}])`)}]`;
    }

    it('gives back what the page says', () =>
      assert.equal(evaluate("gzip(['mill', 'race']).then(gunzip)"), 'millrace'));

    it('writes what zlib reads', () => {
      const chunks = evaluate(`gzip(${JSON.stringify(texts)})`).map(chunk => Buffer.from(Object.values(chunk)));
      assert.equal(String(gunzipSync(Buffer.concat(chunks))), texts.join(''));
    });

    it('reads what zlib writes', () => {
      assert.equal(evaluate(`gunzip(${chunksOf(gzipSync(texts.join('')))})`), texts.join(''));
    });

    it('rejects what is not gzip', () => {
      assert.match(evaluate(`gunzip(${chunksOf(Buffer.from('This is plain text, and not gzip.'))})`).error, /gzip/);
    });
  });
});
