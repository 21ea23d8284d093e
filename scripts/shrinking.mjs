// The rollup plugins that give a bundle its two forms: one for import and require, and one for a script tag.

import { decode, encode } from '@jridgewell/sourcemap-codec';
import { transform } from 'esbuild';
import { minify } from 'terser';
import { arranged } from './arranging.mjs';
import { shortName } from './internal-names.mjs';
import { relettered } from './relettering.mjs';

/** Terser's options for giving properties the short names in a map, and leaving all others. */
const renaming = shortNames => ({
  properties: { regex: new RegExp(`^(${[...shortNames.keys()].join('|')})$`), builtins: true },
  nameCache: { props: { props: Object.fromEntries([...shortNames].map(([name, short]) => [`$${name}`, short])) } },
});

/**
 * Drops comments, which slow loading, and mangles the properties in `fields`, as a user's bundler will not.
 * No name that a stack trace shows is changed.
 */
export function trim(fields) {
  return {
    name: 'trim',
    async renderChunk(source) {
      const { properties, nameCache } = fields ? renaming(fields) : {};
      // Terser mangles properties only along with variables, so every word is declared out of bounds for those.
      const mangle = fields && { properties, reserved: [...new Set(source.match(/[\w$]+/g))] };
      const format = { preserve_annotations: true };
      return (await minify(source, { compress: false, mangle: mangle ?? false, nameCache, format })).code;
    },
  };
}

/** Prints a statement on each line, indented with tabs. The function around a whole script costs no indentation. */
export function layOut(target) {
  return {
    name: 'lay-out',
    async renderChunk(source, _chunk, { format }) {
      const { code } = await transform(source, { target });
      const wrappers = format === 'es' || format === 'cjs' ? 0 : target === 'es5' ? 2 : 1;
      const toTabs = spaces => '\t'.repeat(Math.max(spaces.length / 2 - wrappers, 0));
      return (format === 'umd' ? restoreUMD(code) : code).replace(/^( {2})+/gm, toTabs);
    },
  };
}

/**
 * Undoes two changes to rollup's wrapper. Node finds a module's exports by the word `exports`, and an engine parses a
 * function in parentheses once rather than twice.
 */
function restoreUMD(code) {
  const factory = /^( *)\}\)\(this, (function\(exports\d*\) \{\n.*^\1\})\);$/ms;
  if (!factory.test(code)) throw new Error('The UMD wrapper has changed. Update restoreUMD() to match it.');
  return code.replace(factory, '$1})(this, ($2));').replace(/\bexports\d\b/g, 'exports');
}

/**
 * Keeps one mapping for each run of code from one line, with the first name in it. The lines hold a statement each, so
 * a debugger loses little, and the map is a third of the size.
 */
function byLine(map) {
  const names = [];
  const indexOfName = name => (names.includes(name) ? names.indexOf(name) : names.push(name) - 1);
  const lines = decode(map.mappings).map(segments => {
    const kept = [];
    for (const [column, source, sourceLine, sourceColumn, name] of segments) {
      if (kept.at(-1)?.[2] !== sourceLine) kept.push([column, source, sourceLine, sourceColumn]);
      if (name !== undefined) kept.at(-1)[4] ??= indexOfName(map.names[name]);
    }
    return kept;
  });
  return { ...map, names, mappings: encode(lines) };
}

/**
 * Writes a minified copy of a bundle, with a source map that points at the bundle. Each of its `searches` for a form that
 * gzips better takes seconds, and gains less than the one before.
 */
export function minifiedCopy(fileName, { ecma, methods, inventions, searches }) {
  return {
    name: 'minified-copy',
    async generateBundle(_options, bundle) {
      const chunk = Object.values(bundle).find(({ type }) => type === 'chunk');
      const { properties, nameCache } = renaming(methods);
      const sourceMap = { filename: fileName, url: `${fileName}.map`, asObject: true };
      // An inlined function would be a new closure on every call.
      const compress = { passes: 2, reduce_funcs: false, lhs_constants: false };
      const options = {
        ecma,
        compress,
        mangle: { properties, nth_identifier: { get: shortName } },
        nameCache,
        sourceMap,
      };
      let { code, map } = await minify({ [chunk.fileName]: chunk.code }, options);
      for (let round = 0; round < searches; round++) {
        ({ code, map } = await minify(arranged(code, fileName, inventions), {
          ecma,
          parse: { spidermonkey: true },
          compress: { defaults: false, join_vars: true },
          mangle: false,
          sourceMap: { ...sourceMap, content: map },
        }));
        code = relettered(code, inventions);
      }
      this.emitFile({ type: 'asset', fileName, source: code });
      this.emitFile({ type: 'asset', fileName: `${fileName}.map`, source: JSON.stringify(byLine(map)) });
    },
  };
}
