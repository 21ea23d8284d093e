// What to expect is listed from the real web-streams-polyfill: its package.json, its file names and its exported names.

import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { ROOT, TIMEOUT, evaluate, installedProject, readJSON, writeFiles } from './support/project.mjs';
import { compile, describeWith } from './support/tools.mjs';
import { usesOfTypes } from './support/type-uses.mjs';

const NAME = 'web-streams-polyfill';
// From the root, because this folder has version 3 under the same name.
const require = createRequire(join(ROOT, 'package.json'));
const original = dirname(require.resolve(`${NAME}/package.json`));
const classNames = Object.keys(require(NAME)).sort();

const subpaths = [
  ...Object.keys(readJSON(original, 'package.json').exports).filter(key => !key.includes('*')),
  ...readdirSync(join(original, 'dist')).map(file => `./dist/${file}`),
].map(key => key.slice(1));

describe(`Installed under the name ${NAME}`, function () {
  this.timeout(TIMEOUT);
  let project;
  before(async () => (project = await installedProject({ name: NAME })));

  for (const subpath of subpaths) {
    const specifier = `'${NAME}${subpath}'`;
    if (subpath.includes('package')) {
      it(`${specifier} is millrace's package.json`, async () => {
        assert.equal(await evaluate(project, `require(${specifier}).name`), 'millrace');
      });
      continue;
    }

    const isScript = subpath.includes('polyfill');
    const loaders = { import: `await import(${specifier})`, require: `require(${specifier})` };
    if (subpath.endsWith('.mjs')) delete loaders.require;
    // Node cannot list the exports of a UMD file.
    if (/ponyfill.*\.js$/.test(subpath)) loaders.import = `(${loaders.import}).default`;

    for (const [how, load] of Object.entries(loaders)) {
      it(`${how} of ${specifier} ${isScript ? 'installs' : 'gives'} every class, working`, async () => {
        const scenario = async (classNames, load) => {
          for (const name of classNames) delete globalThis[name];
          const classes = await load();
          const chunks = [];
          const sink = new classes.WritableStream({ write: chunk => void chunks.push(chunk) });
          await classes.ReadableStream.from([1, 2]).pipeThrough(new classes.TransformStream()).pipeTo(sink);
          return { chunks, missing: classNames.filter(name => typeof classes[name] !== 'function') };
        };
        const loader = `async () => (${load}${isScript ? ', globalThis' : ''})`;
        const outcome = await evaluate(project, `(${scenario})(${JSON.stringify(classNames)}, ${loader})`);
        assert.deepEqual(outcome, { chunks: [1, 2], missing: [] });
      });
    }
  }

  describeWith(['typescript5'], 'the types', () => {
    for (const [resolution, options, specifiers] of [
      ['nodenext', {}, ['', '/es5', '/polyfill', '/polyfill/es5', '/types/ponyfill.js', '/types/polyfill.js']],
      [
        'node10',
        { module: 'commonjs' },
        ['', '/es5', '/polyfill', '/polyfill/es5', '/types/ponyfill', '/types/polyfill'],
      ],
    ]) {
      it(`have its names, and take as many type arguments, under ${resolution} resolution`, async () => {
        const uses = usesOfTypes(join(original, 'types/ponyfill.d.ts'));
        assert.ok(uses.includes('UnderlyingSource<Uint8Array>'));
        const modules = specifiers.map((subpath, index) => [
          `names${index}.ts`,
          `import type * as streams from '${NAME}${subpath}';\nexport type All = [\n${uses.map(use => `streams.${use},\n`).join('')}];`,
        ]);
        writeFiles(project, Object.fromEntries(modules));
        await compile(
          project,
          'typescript5',
          modules.map(([file]) => file),
          { ...options, moduleResolution: resolution },
        );
      });
    }
  });
});
