// The files that give web-streams-polyfill 3's names to our bundles.

import { createRequire } from 'node:module';

/** Version 3 named its builds for their syntax, with no suffix for ES5. Ours for ES5 also stands in for its ES6. */
const PONYFILLS = { 'ponyfill.es6': 'ponyfill.es5', 'ponyfill.es2018': 'ponyfill' };
const SCRIPTS = { polyfill: 'polyfill.es5', 'polyfill.es6': 'polyfill.es5', 'polyfill.es2018': 'polyfill' };

const ponyfillFiles = ([name, target]) => [
  [`${name}.js`, `module.exports = require('./${target}.js');\n`],
  [`${name}.mjs`, `export * from './${target}.mjs';\n`],
  [`${name}.d.ts`, "export * from './ponyfill.js';\n"],
  [`${name}.d.mts`, "export * from './ponyfill.js';\n"],
];

/** Its scripts also exported the classes that they installed. */
function scriptFiles([name, target], classNames) {
  const script = `./${target}.unminified.js`;
  const commonJS = `require('${script}');\n${classNames.map(key => `exports.${key} = ${key};\n`).join('')}`;
  const types = "import './polyfill.js';\nexport * from './ponyfill.js';\n";
  const files = [
    [`${name}.min.js`, commonJS],
    [`${name}.min.d.ts`, types],
    [`${name}.mjs`, `import '${script}';\nexport const { ${classNames.join(', ')} } = globalThis;\n`],
    [`${name}.d.mts`, types],
  ];
  // polyfill.js is version 4's name too, and stays our script tag.
  return name === 'polyfill' ? files : [...files, [`${name}.js`, commonJS], [`${name}.d.ts`, types]];
}

/** Each file's name in dist/, and its text. */
export function forwarders() {
  const classNames = Object.keys(createRequire(import.meta.url)('../../dist/ponyfill.js'));
  return [
    ...Object.entries(PONYFILLS).flatMap(ponyfillFiles),
    ...Object.entries(SCRIPTS).flatMap(script => scriptFiles(script, classNames)),
  ];
}
