// Bundles tsc's output in build/lib into dist/. With MILLRACE_DEBUG=1 the bundles keep their asserts, and map to lib/.

import { dts } from 'rollup-plugin-dts';
import { buildFlags, emitFile, stripAsserts, toES2018, toES5, tscSourceMaps } from './scripts/build-plugins.mjs';
import { internalNames } from './scripts/internal-names.mjs';
import { layOut, minifiedCopy, trim } from './scripts/shrinking.mjs';

const debug = process.env.MILLRACE_DEBUG === '1';
const { fields, methods, inventions } = internalNames();
const common = { sourcemap: debug, generatedCode: { symbols: false }, freeze: false, esModule: false };

/** A bundle that contains the core. Its first output can have a copy for script tags, with the name `minified`. */
function standalone(entry, [first, ...others], { minified, es5 = false, searches = 0 }) {
  const outputs = [first, ...others];
  if (minified && debug) outputs.push({ ...first, file: `dist/${minified}`, plugins: [] });
  if (minified && !debug) {
    outputs[0] = {
      ...first,
      plugins: [first.plugins, minifiedCopy(minified, { ecma: es5 ? 5 : 2018, methods, inventions, searches })],
    };
  }
  return {
    input: `build/lib/${entry}.js`,
    plugins: [
      buildFlags(es5),
      debug ? !es5 && tscSourceMaps() : [stripAsserts(), trim(fields)],
      toES2018(),
      es5 && toES5(),
      !debug && layOut(es5 ? 'es5' : 'es2018'),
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
  const output = { file: `dist/${name}.unminified.js`, format: 'iife' };
  return standalone(`install/${entry}`, [output], { ...options, minified: `${name}.js` });
}

const isPonyfill = id => id.endsWith('/ponyfill');

/** An entry point on top of the ponyfill, which it imports rather than contains. */
function layered(entry, name) {
  const input = { input: `build/lib/${entry}.js`, external: isPonyfill, makeAbsoluteExternalsRelative: false };
  const importing = path => id => (isPonyfill(id) ? path : id);
  return [
    {
      ...input,
      plugins: [buildFlags(false), debug ? [tscSourceMaps(), toES2018()] : [stripAsserts(), trim(), layOut('es2018')]],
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
  ponyfill('ponyfill', { minified: 'ponyfill.min.js' }),
  ponyfill('ponyfill.es5', { es5: true }),
  types('ponyfill', 'ponyfill'),
  script('polyfill.replace', 'polyfill.replace', { searches: 2 }),
  script('polyfill', 'polyfill', { searches: 2 }),
  script('polyfill', 'polyfill.es5', { es5: true }),
  ...layered('interop/index', 'interop'),
  ...layered('extensions/index', 'extensions'),
  ...layered('extensions/schedulers/index', 'schedulers'),
  ...layered('platform/index', 'platform'),
  ...layered('text/index', 'text'),
];
