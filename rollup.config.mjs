// Bundles tsc's output in build/lib into dist/. With MILLRACE_DEBUG=1 the bundles keep their asserts, names and maps.

import terser from '@rollup/plugin-terser';
import { dts } from 'rollup-plugin-dts';
import {
  buildFlags,
  emitFile,
  internalPropertyNames,
  stripAsserts,
  toES2018,
  toES5,
  tscSourceMaps,
} from './scripts/build-plugins.mjs';

const debug = process.env.MILLRACE_DEBUG === '1';
const internalNames = internalPropertyNames();
const common = { sourcemap: debug, generatedCode: { symbols: false }, freeze: false, esModule: false };

/** A bundle that contains the core. */
function standalone(entry, outputs, { es5 = false } = {}) {
  const minify = terser({
    maxWorkers: 1,
    ecma: es5 ? 5 : 2018,
    compress: {
      passes: 2,

      // An inlined function would be a new closure on every call.
      reduce_funcs: false,
    },
    mangle: { properties: { regex: internalNames } },
  });

  return {
    input: `build/lib/${entry}.js`,
    plugins: [
      buildFlags(es5),
      toES2018(),
      es5 && toES5(),
      debug && !es5 && tscSourceMaps(),
      !debug && stripAsserts(),
      !debug && minify,
    ],
    output: outputs.map(output => ({ ...common, sourcemap: debug && !es5, ...output })),
  };
}

/** Node imports the CommonJS build through this, so that `import` and `require` give the same classes. */
const nodeWrapper = name =>
  emitFile(
    `${name}.node.mjs`,
    ({ exports }) => `import m from './${name}.js';\nexport const { ${exports.join(', ')} } = m;\n`,
  );

function ponyfill(name, options) {
  const umd = { file: `dist/${name}.js`, format: 'umd', name: 'WebStreamsPolyfill', plugins: [nodeWrapper(name)] };
  return standalone('ponyfill', [umd, { file: `dist/${name}.mjs`, format: 'es' }], options);
}

function script(entry, name, options) {
  return standalone(`install/${entry}`, [{ file: `dist/${name}.js`, format: 'iife' }], options);
}

const isPonyfill = id => id.endsWith('/ponyfill');

/** An entry point on top of the ponyfill, which it imports rather than contains. Users' bundlers minify it. */
function layered(entry, name) {
  const input = { input: `build/lib/${entry}.js`, external: isPonyfill, makeAbsoluteExternalsRelative: false };
  const importing = path => id => (isPonyfill(id) ? path : id);
  const compact = terser({
    maxWorkers: 1,
    ecma: 2018,
    compress: false,
    mangle: { keep_classnames: true, keep_fnames: true },
    format: { preserve_annotations: true },
  });
  return [
    {
      ...input,
      plugins: [buildFlags(false), toES2018(), ...(debug ? [tscSourceMaps()] : [stripAsserts(), compact])],
      treeshake: { moduleSideEffects: 'no-external' },
      output: [
        {
          ...common,
          file: `dist/${name}.js`,
          format: 'cjs',
          paths: importing('./ponyfill.js'),
          plugins: [nodeWrapper(name)],
        },
        { ...common, file: `dist/${name}.mjs`, format: 'es', paths: importing('./ponyfill.mjs') },
      ],
    },
    types(
      entry,
      name,
      { external: isPonyfill, makeAbsoluteExternalsRelative: false },
      { paths: importing('./ponyfill.js') },
    ),
  ];
}

function types(entry, name, input = {}, output = {}) {
  const forImport = emitFile(`${name}.d.mts`, () => `export * from './${name}.js';\n`);
  return {
    ...input,
    input: `build/lib/${entry}.d.ts`,
    plugins: [dts()],
    output: { ...output, file: `dist/${name}.d.ts`, plugins: [forImport] },
  };
}

export default [
  ponyfill('ponyfill'),
  ponyfill('ponyfill.es5', { es5: true }),
  types('ponyfill', 'ponyfill'),
  script('polyfill.replace', 'polyfill.replace'),
  script('polyfill', 'polyfill'),
  script('polyfill', 'polyfill.es5', { es5: true }),
  ...layered('interop/index', 'interop'),
  ...layered('extensions/index', 'extensions'),
  ...layered('extensions/schedulers/index', 'schedulers'),
  ...layered('platform/index', 'platform'),
  ...layered('text/index', 'text'),
];
