// A job loads some modules into a new realm, in order, and then runs a suite of cases there. It travels as the text of
// one expression, because a content script, the Edge runtime and workerd can neither import nor evaluate anything.

import { buildSync } from 'esbuild';
import { fromRoot } from '../hosts/hosts.mjs';

const bundles = new Map();

/** The text of a function that runs the module, and returns its exports. */
function asFunction(path) {
  if (!bundles.has(path)) {
    const options = { bundle: true, write: false, globalName: 'exported', tsconfigRaw: {}, logLevel: 'error' };
    const [{ text }] = buildSync({ entryPoints: [fromRoot(path)], ...options }).outputFiles;
    bundles.set(path, `function () {\n${text}\nreturn exported;\n}`);
  }
  return bundles.get(path);
}

/** An expression that loads the modules at once. Its value is a function, which resolves with each case's outcome. */
export function jobExpression({ modules, suite, ...settings }) {
  const loaders = modules.map(path => `[${JSON.stringify(path)}, ${asFunction(path)}]`);
  const given = JSON.stringify({ ...settings, pattern: process.env.CASE });
  return `(${asFunction('test/realms/guest.mjs')})().start([${loaders}], (${asFunction(suite)})(), ${given})`;
}
