// Bundles tsc's output in build/lib into dist/. With MILLRACE_DEBUG=1 the bundles keep their asserts, and all map to lib/.

import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import replace from '@rollup/plugin-replace';
import strip from '@rollup/plugin-strip';
import terser from '@rollup/plugin-terser';
import { dts } from 'rollup-plugin-dts';
import { toES5 } from './scripts/build/es5.mjs';

const debug = process.env.MILLRACE_DEBUG === '1';

// What an earlier build left, such as the debug build's maps, must not be packed.
rmSync('dist', { recursive: true, force: true });

const tscSourceMaps = {
  name: 'tsc-source-maps',
  load: id =>
    existsSync(`${id}.map`) ? { code: readFileSync(id, 'utf8'), map: readFileSync(`${id}.map`, 'utf8') } : null,
};

/** Writes a small generated file beside a bundle. */
const beside = (fileName, sourceFor) => ({
  name: 'beside',
  generateBundle(_options, bundle) {
    this.emitFile({ type: 'asset', fileName, source: sourceFor(Object.values(bundle)[0]) });
  },
});

/** Node imports the CommonJS build through this, so that `import` and `require` give the same classes. */
const nodeWrapper = name =>
  beside(
    `${name}.node.mjs`,
    ({ exports }) => `import m from './${name}.js';\nexport const { ${exports.join(', ')} } = m;\n`,
  );

function bundle(entry, outputs, { es5 = false, ...input } = {}) {
  const flags = replace({ values: { __ES5__: es5 }, preventAssignment: true });
  return {
    ...input,
    input: `build/lib/${entry}.js`,
    plugins: [es5 && toES5(), tscSourceMaps, flags, !debug && strip({ functions: ['assert'] })],
    output: outputs.map(output => ({ sourcemap: debug, freeze: false, esModule: false, indent: false, ...output })),
  };
}

/** An output's copy for script tags. A function that terser inlined would be a new closure on every call. */
const minified = (output, name) => ({
  ...output,
  file: `dist/${name}.js`,
  sourcemap: true,
  plugins: debug ? [] : [terser({ compress: { reduce_funcs: false } })],
});

/** A module whose code is inside a function. V8 checks at every call that a top-level function was not reassigned. */
const enclosedModule = {
  format: 'iife',
  name: 'classes',
  footer: ({ exports }) => `export const { ${exports.join(', ')} } = classes;`,
};

function ponyfill(name, { es5 } = {}) {
  const umd = { file: `dist/${name}.js`, format: 'umd', name: 'WebStreamsPolyfill', plugins: [nodeWrapper(name)] };
  const outputs = [umd, { file: `dist/${name}.mjs`, ...(es5 ? { format: 'es' } : enclosedModule) }];
  return bundle('ponyfill', es5 ? outputs : [...outputs, minified(umd, `${name}.min`)], { es5 });
}

/** A script that changes the host: readable for `import` and `require`, and minified for a script tag. */
function script(entry, name, { forLoader, ...options } = {}) {
  const readable = { file: `dist/${name}.unminified.js`, format: 'iife' };
  const small = minified(readable, name);
  // Bundlers would take the .js file for CommonJS, and make it import a helper that a retry could not reach.
  if (forLoader) small.plugins.push(beside(loaderFile(entry), ({ code }) => code));
  return bundle(`install/${entry}`, [readable, small], options);
}

const loaderFile = entry => `${entry === 'polyfill' ? 'polyfill.load.all' : entry.replace('.', '.load.')}.mjs`;

/** A feature that has no entry point of its own. */
function loaderPart(entry) {
  const file = `dist/${loaderFile(entry)}`;
  return bundle(`install/${entry}`, [{ ...minified({ format: 'iife' }), file }]);
}

/** The loader takes a test from each feature's file, and nothing from what the fix beside it imports. */
function loader() {
  const paths = id => `./${loaderFile(basename(id))}`;
  // require() downloads nothing, so there the default script stands for each of its features.
  const wholeScripts = id => `./${id.endsWith('.transfer') ? basename(id) : 'polyfill'}.unminified.js`;
  const outputs = [
    { file: 'dist/polyfill.load.unminified.mjs', format: 'es', paths },
    { ...minified({ format: 'es', paths }), file: 'dist/polyfill.load.mjs' },
    { file: 'dist/polyfill.load.js', format: 'cjs', paths: wholeScripts, dynamicImportInCjs: false },
  ];
  const external = id => id.startsWith('./polyfill');
  const input = { external, makeAbsoluteExternalsRelative: false, treeshake: { moduleSideEffects: false } };
  return [bundle('install/load', outputs, input), types('install/load', 'polyfill.load')];
}

const isPonyfill = id => id.endsWith('/ponyfill');
const ponyfillOutside = { external: isPonyfill, makeAbsoluteExternalsRelative: false };
const ponyfillAt = path => id => (isPonyfill(id) ? path : id);

function types(entry, name) {
  const forImport = beside(`${name}.d.mts`, () => `export * from './${name}.js';\n`);
  const output = { file: `dist/${name}.d.ts`, paths: ponyfillAt('./ponyfill.js'), plugins: [forImport] };
  return { ...ponyfillOutside, input: `build/lib/${entry}.d.ts`, plugins: [dts()], output };
}

/** An entry point on top of the ponyfill, which it imports rather than contains. */
function layered(entry, name) {
  const outputs = [
    { file: `dist/${name}.js`, format: 'cjs', paths: ponyfillAt('./ponyfill.js'), plugins: [nodeWrapper(name)] },
    { file: `dist/${name}.mjs`, format: 'es', paths: ponyfillAt('./ponyfill.mjs') },
  ];
  return [
    bundle(entry, outputs, { ...ponyfillOutside, treeshake: { moduleSideEffects: 'no-external' } }),
    types(entry, name),
  ];
}

export default [
  ponyfill('ponyfill'),
  ponyfill('ponyfill.es5', { es5: true }),
  types('ponyfill', 'ponyfill'),
  script('polyfill.replace', 'polyfill.replace'),
  script('polyfill', 'polyfill', { forLoader: true }),
  script('polyfill', 'polyfill.es5', { es5: true }),
  script('polyfill.transfer', 'polyfill.transfer', { forLoader: true }),
  script('polyfill.iteration', 'polyfill.iteration', { forLoader: true }),
  script('polyfill.from', 'polyfill.from', { forLoader: true }),
  loaderPart('polyfill.transformer-cancel'),
  loaderPart('polyfill.byte-tee'),
  ...loader(),
  ...layered('interop/index', 'interop'),
  ...layered('extensions/index', 'extensions'),
  ...layered('extensions/schedulers/index', 'schedulers'),
  ...layered('platform/index', 'platform'),
  ...layered('text/index', 'text'),
];
