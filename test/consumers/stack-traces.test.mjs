import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TIMEOUT, installedProject, node, writeFiles } from './support/project.mjs';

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
  async function framesOf(source, ...flags) {
    const file = source.startsWith('import') ? 'main.mjs' : 'main.cjs';
    writeFiles(project, { [file]: source });
    const stack = await node(project, ...flags, file);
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

  for (const [title, source, ...flags] of [
    ["require('millrace')", required('millrace')],
    ["import 'millrace'", imported('millrace')],
    ["require('millrace/es5')", required('millrace/es5')],
    ['the module that bundlers take', imported('millrace/dist/ponyfill.mjs')],
    ...['', '/es5', '/replace'].map(path => [`millrace/polyfill${path}`, script(`millrace/polyfill${path}`)]),
    ["ponyfill.min.js's source map", required('millrace/dist/ponyfill.min.js'), '--enable-source-maps'],
    ...['polyfill.js', 'polyfill.es5.js', 'polyfill.replace.js'].map(file => [
      `${file}'s source map`,
      script(`millrace/dist/${file}`),
      '--enable-source-maps',
    ]),
  ]) {
    it(`has names and lines through ${title}`, async () =>
      assertReadable(await framesOf(source, ...flags), /enqueue/, /size/i));
  }

  it('has names and lines through millrace/extensions', async () => {
    const source = `import { from, map, pipe, toArray } from 'millrace/extensions'; ${IN_MAP}`;
    assertReadable(await framesOf(source), /\w{4}/, /\(.*chunk|value/);
  });
});
