import assert from 'node:assert/strict';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import vm from 'node:vm';
import { ENTRY_POINTS, FIXTURES, installedProject, readJSON, writeFiles } from './support/project.mjs';
import { describeWith, runTool } from './support/tools.mjs';

async function withVite(root, entry) {
  const build = { rolldownOptions: { input: entry, output: { format: 'iife', entryFileNames: 'main.js' } } };
  writeFiles(root, { 'vite.config.mjs': `export default ${JSON.stringify({ build })};` });
  await runTool(root, 'vite', 'build');
  return readFileSync(join(root, 'dist/main.js'), 'utf8');
}

async function withWebpack(context, entry, resolve = {}) {
  const { default: webpack } = await import('webpack');
  const config = { context, entry: `./${entry}`, mode: 'production', performance: false, resolve };
  const stats = await new Promise((fulfil, reject) => {
    webpack(
      { ...config, optimization: { minimize: false }, output: { path: join(context, 'out') } },
      (error, result) => (error ? reject(error) : fulfil(result)),
    );
  });
  assert.equal(stats.toString('errors-warnings').replace(/^webpack.*successfully.*$/m, ''), '');
  return readFileSync(join(context, 'out/main.js'), 'utf8');
}

/** Runs a bundle in a realm with no streams and none of Node's globals. Resolves with what it reports. */
async function resultOf(code) {
  let result;
  vm.runInNewContext(code, { report: value => (result = value) });
  return JSON.parse(JSON.stringify(await result));
}

const BUNDLERS = [
  { title: 'Vite', tool: 'vite', bundle: withVite },
  { title: 'webpack', tool: 'webpack', bundle: withWebpack },
  {
    title: 'webpack, told to ignore `exports`',
    tool: 'webpack',
    bundle: (project, entry) => withWebpack(project, entry, { exportsFields: [] }),
  },
];

for (const { title, tool, bundle } of BUNDLERS) {
  describeWith([tool], title, () => {
    let project;
    before(async () => (project = await installedProject()));

    // Not .mjs, in which webpack wants a file name after any package that it has no `exports` for.
    const run = async source => (
      writeFiles(project, { 'main.js': source }),
      resultOf(await bundle(project, 'main.js'))
    );

    it("bundles every kind of entry point, on one core, and keeps the script tag's side effects", async () => {
      assert.deepEqual(await run(readFileSync(join(FIXTURES, 'app.mjs'))), {
        chunks: [2, 4],
        es5: ['old'],
        hasOneCore: true,
        hasGlobals: true,
        scheduler: 'function',
      });
    });

    it('gives import and require the same classes, and installs no global for them', async () => {
      writeFiles(project, { 'required.cjs': "exports.Required = require('millrace').ReadableStream;" });
      const source = `
        import { ReadableStream as Imported } from 'millrace';
        import { Required } from './required.cjs';
        report([Imported.name, Imported === Required, Object.getOwnPropertyNames(globalThis).filter(name => /Stream/.test(name))]);`;
      assert.deepEqual(await run(source), ['ReadableStream', true, []]);
    });
  });
}

describeWith(['metro-resolver'], "Metro's resolver, from before it read `exports`", () => {
  let project;
  before(async () => (project = await installedProject()));

  for (const { subpath, conditions } of ENTRY_POINTS) {
    it(`finds millrace${subpath}`, async () => {
      const { default: metro } = await import('metro-resolver');
      const context = {
        originModulePath: join(project, 'index.js'),
        sourceExts: ['js', 'json'],
        nodeModulesPaths: [],
        doesFileExist: path => existsSync(path) && statSync(path).isFile(),
        isAssetFile: () => false,
        redirectModulePath: path => path,
        getPackageMainPath: path => join(dirname(path), readJSON(path).main),
      };
      assert.deepEqual(metro.resolve(context, `millrace${subpath}`, 'ios'), {
        type: 'sourceFile',
        filePath: join(project, 'node_modules/millrace', (conditions.require ?? conditions).default),
      });
    });
  }
});
