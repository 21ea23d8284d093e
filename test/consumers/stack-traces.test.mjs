import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, TIMEOUT, installedProject, node, writeFiles } from './support/project.mjs';

/** Prints the stack under a call of the strategy's size(). */
const IN_ENQUEUE = `
  const size = () => (console.log(new Error().stack), 1);
  new ReadableStream({ start: controller => controller.enqueue('chunk') }, { size });`;

const IN_MAP = `
  const transform = () => console.log(new Error().stack);
  toArray(pipe(from([1]), map(transform)));`;

const script = specifier => `delete globalThis.ReadableStream; require('${specifier}'); ${IN_ENQUEUE}`;
const required = specifier => `const { ReadableStream } = require('${specifier}'); ${IN_ENQUEUE}`;
const imported = specifier => `import { ReadableStream } from '${specifier}'; ${IN_ENQUEUE}`;

describe('A stack trace', function () {
  this.timeout(TIMEOUT);
  let project;
  before(async () => (project = await installedProject()));

  /** The frames inside the package, innermost first, each with the text of the line that it points at. */
  async function framesOf(source) {
    const file = source.startsWith('import') ? 'main.mjs' : 'main.cjs';
    writeFiles(project, { [file]: source });
    const stack = await node(project, file);
    const frames = [...stack.matchAll(/at (?:(.+) \()?.*[\\/]millrace[\\/](dist.+):(\d+):\d+/g)];
    assert.ok(frames.length, stack);
    return frames.map(([, name, path, line]) => ({
      name,
      text: readFileSync(join(project, 'node_modules/millrace', path), 'utf8').split('\n')[line - 1],
    }));
  }

  function assertReadable(frames, expectedName, expectedCall) {
    const shown = JSON.stringify(frames, null, 2).slice(0, 2000);
    assert.ok(
      frames.some(({ name }) => expectedName.test(name)),
      shown,
    );
    assert.match(frames[0].text, expectedCall, shown);
    assert.ok(
      frames.every(({ name = 'anonymous', text }) => !/(^|[. ])[\w$]{1,2}$/.test(name) && text.length < 300),
      shown,
    );
  }

  for (const [title, source] of [
    ["require('millrace')", required('millrace')],
    ["import 'millrace'", imported('millrace')],
    ["require('millrace/es5')", required('millrace/es5')],
    ['the module that bundlers take', imported('millrace/dist/ponyfill.mjs')],
    ...['', '/es5', '/replace'].map(path => [`millrace/polyfill${path}`, script(`millrace/polyfill${path}`)]),
  ]) {
    it(`has names and lines through ${title}`, async () => assertReadable(await framesOf(source), /enqueue/, /size/i));
  }

  for (const file of ['ponyfill.min.js', 'polyfill.js', 'polyfill.es5.js', 'polyfill.replace.js']) {
    it(`maps a frame of ${file} back to its line in lib/`, async () => {
      writeFiles(project, { 'main.cjs': (file.startsWith('pony') ? required : script)(`millrace/dist/${file}`) });
      const stack = await node(project, '--enable-source-maps', 'main.cjs');
      const [, path, line] = /[\\/]millrace[\\/](.+):(\d+):\d+/.exec(stack);
      assert.equal(path, join('lib', 'queue', 'sized-queue.ts'), stack);
      assert.match(readFileSync(join(ROOT, path), 'utf8').split('\n')[line - 1], /sizeOf\(chunk\)/);
    });
  }

  it('has the text of lib/ in the map of every minified file', () => {
    const dist = join(project, 'node_modules/millrace/dist');
    const read = file => readFileSync(join(dist, file), 'utf8');
    const minified = readdirSync(dist).filter(file => /\.m?js$/.test(file) && /^.{1000}/m.test(read(file)));
    assert.ok(minified.includes('polyfill.js'));
    for (const file of minified) {
      const { sources, sourcesContent } = JSON.parse(read(/sourceMappingURL=(.+)\n$/.exec(read(file))[1]));
      const expected = sources.map(
        source => source.startsWith('../lib/') && readFileSync(join(ROOT, 'dist', source), 'utf8'),
      );
      assert.deepEqual(sourcesContent, expected, file);
    }
  });

  it('has names and lines through millrace/extensions', async () => {
    const source = `import { from, map, pipe, toArray } from 'millrace/extensions'; ${IN_MAP}`;
    assertReadable(await framesOf(source), /\w{4}/, /\(.*chunk|value/);
  });
});
