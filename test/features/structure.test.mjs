import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { Script } from 'node:vm';

const DIST = new URL('../../dist/', import.meta.url);
const read = file => readFileSync(new URL(file, DIST), 'utf8');

const CORE = /lib\/(classes|readable|writable|transform|piping|text|install\/replace)\/|lib\/webidl\/interface/;
const coreIn = file => JSON.parse(read(`${file}.map`)).sources.filter(source => CORE.test(source));

const LOADER_PARTS = readdirSync(DIST).filter(file => /^polyfill\.load\.(?!unminified).+\.mjs$/.test(file));

describe('The files of the features', () => {
  it('are told from the default script by the sources in their maps', () => {
    assert.ok(coreIn('polyfill.js').length > 20);
  });

  for (const file of [
    'polyfill.iteration.js',
    'polyfill.from.js',
    'polyfill.transfer.js',
    'polyfill.load.mjs',
    'polyfill.load.transformer-cancel.mjs',
    'polyfill.load.byte-tee.mjs',
  ]) {
    it(`${file} holds none of the core`, () => assert.deepEqual(coreIn(file), []));
  }

  it('are all there for the loader, and each is one that it imports', () => {
    const imported = [...read('polyfill.load.mjs').matchAll(/import\(["']\.\/(.+?)["']\)/g)].map(([, file]) => file);
    assert.deepEqual(imported.sort(), LOADER_PARTS.sort());
  });

  it('import nothing, since a retry could not ask for that again', () => {
    // An import declaration is a syntax error in a classic script.
    for (const file of LOADER_PARTS) assert.doesNotThrow(() => new Script(read(file)), file);
  });
});
