// What to expect is listed from the real web-streams-polyfill 3: its folders, its file names and its exported names.

import assert from 'node:assert/strict';
import { cpSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import {
  FIXTURES,
  evaluate,
  folderWith,
  installedProject,
  node,
  packed,
  readJSON,
  run,
  writeFiles,
} from './support/project.mjs';
import { TOOLS, compile, describeWith } from './support/tools.mjs';
import { usesOfTypes } from './support/type-uses.mjs';

const NAME = 'web-streams-polyfill';
const ORIGINAL = 'web-streams-polyfill3';
const original = join(TOOLS, ORIGINAL);

const listed = pattern => readdirSync(original, { recursive: true }).filter(file => pattern.test(file));
const folders = () => listed(/.\/package\.json$/).map(dirname);

/** Loads a path in a host with no streams, and pipes through the classes that it exports. */
async function scenario(classNames, load) {
  for (const name of classNames) delete globalThis[name];
  const classes = await load();
  const chunks = [];
  const sink = new classes.WritableStream({ write: chunk => void chunks.push(chunk) });
  await classes.ReadableStream.from([1, 2]).pipeThrough(new classes.TransformStream()).pipeTo(sink);
  return {
    chunks,
    exported: classNames.filter(name => typeof classes[name] === 'function'),
    installed: classNames.filter(name => globalThis[name] === classes[name]),
  };
}

describeWith([ORIGINAL, 'typescript5'], `Installed in place of ${NAME} 3`, () => {
  let project, classNames;
  before(async () => {
    project = await installedProject({ name: NAME });
    classNames = Object.keys(createRequire(import.meta.url)(join(original, 'ponyfill')));
  });

  async function assertLoads(paths, loader) {
    assert.ok(paths.length);
    for (const path of paths) {
      const load = `async () => ${loader}('${NAME}/${path}')`;
      const outcome = await evaluate(project, `(${scenario})(${JSON.stringify(classNames)}, ${load})`);
      const installed = path.includes('ponyfill') ? [] : classNames;
      assert.deepEqual({ path, ...outcome }, { path, chunks: [1, 2], exported: classNames, installed });
    }
  }

  // Version 4 has this name too, for a script that exports nothing.
  const files = () => listed(/^dist\/[^/]+\.js$/).filter(file => file !== 'dist/polyfill.js');
  const bare = file => file.replace(/\.js$/, '');

  it('each folder loads by require', () => assertLoads(folders(), 'require'));
  it('each folder loads by import', () => assertLoads(folders(), 'import'));
  it('each CommonJS file loads', () => assertLoads(files(), 'require'));
  it('each CommonJS file loads without its extension', () => assertLoads(files().map(bare), 'require'));
  it('each module loads', () => assertLoads(listed(/\.mjs$/), 'import'));

  for (const [moduleResolution, module] of [
    ['nodenext', 'nodenext'],
    ['node10', 'commonjs'],
  ]) {
    it(`the types have its names under ${moduleResolution} resolution`, async () => {
      const uses = usesOfTypes(join(original, 'dist/types/ts3.6/ponyfill.d.ts'));
      assert.ok(uses.includes('UnderlyingSource<Uint8Array>'));
      const all = `export type All = [${uses.map(use => `streams.${use}`).join(',\n')}];`;
      const valuePaths = [...folders(), ...files()];
      const typePaths = listed(/\.d\.ts$/).map(file => file.replace('.d.ts', '.js'));
      const sources = [
        ...valuePaths.map(path => `import * as streams from '${NAME}/${path}';\nnew streams.ReadableStream();\n${all}`),
        ...typePaths.map(path => `import type * as streams from '${NAME}/${path}';\n${all}`),
      ];
      const modules = Object.fromEntries(sources.map((source, index) => [`names${index}.ts`, source]));
      writeFiles(project, modules);
      await compile(project, 'typescript5', Object.keys(modules), { module, moduleResolution });
    });
  }
});

const DEPENDENTS = ['node-fetch', 'fetch-blob', 'formdata-node'];
const THEIR_DEPENDENCIES = ['data-uri-to-buffer', 'formdata-polyfill', 'node-domexception'];

describeWith(DEPENDENTS, `With ${NAME} overridden, and no streams in the host`, () => {
  let project, outcome;
  before(async () => {
    project = folderWith();
    // Tarballs of what is installed here, so that npm does the overriding and needs no registry.
    const dependencies = { [NAME]: `file:${(await packed()).tarball}` };
    for (const name of [...DEPENDENTS, ...THEIR_DEPENDENCIES]) {
      await run(project, 'tar', '-czf', `${name}.tgz`, '-C', TOOLS, `--exclude=${name}/node_modules`, name);
      dependencies[name] = `file:${join(project, `${name}.tgz`)}`;
    }
    const overrides = Object.fromEntries(Object.keys(dependencies).map(name => [name, `$${name}`]));
    writeFiles(project, { 'package.json': JSON.stringify({ private: true, dependencies, overrides }) });
    await run(project, 'npm', 'install', '--ignore-scripts');
    cpSync(join(FIXTURES, 'dependents'), project, { recursive: true });
    outcome = JSON.parse(await node(project, '--require', './no-streams.cjs', 'main.mjs'));
  });

  it('npm installs no other copy', () => {
    const copies = Object.entries(readJSON(project, 'package-lock.json').packages).filter(([path]) =>
      path.endsWith(NAME),
    );
    assert.deepEqual(
      copies.map(([, { name }]) => name),
      ['millrace'],
    );
  });

  it("fetch-blob and formdata-node make millrace's streams", () => {
    assert.deepEqual(outcome.streamsAreOurs, [true, true]);
    assert.deepEqual(outcome.first, [0, 1, 2]);
  });

  it('blobs, files, uploads and forms keep their bytes', () => {
    assert.ok(Object.keys(outcome.digests).length);
    for (const [way, digest] of Object.entries(outcome.digests)) assert.equal(digest, outcome.expected, way);
  });
});
