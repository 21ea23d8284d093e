// The rollup plugins that rollup.config.mjs needs and npm does not have.

import { existsSync, readFileSync } from 'node:fs';
import { transform } from 'esbuild';
import ts from 'typescript';

/** Hands rollup the source maps that tsc wrote, so that coverage is reported against lib/. */
export function tscSourceMaps() {
  return {
    name: 'tsc-source-maps',
    load: id =>
      existsSync(`${id}.map`) ? { code: readFileSync(id, 'utf8'), map: readFileSync(`${id}.map`, 'utf8') } : null,
  };
}

/** Fills in `__ES5__` before rollup drops dead branches. Padded, so that source maps stay true. */
export function buildFlags(es5) {
  const transform = code => ({ code: code.replaceAll('__ES5__', String(es5).padEnd('__ES5__'.length)), map: null });
  return { name: 'build-flags', transform };
}

export function stripAsserts() {
  return { name: 'strip-asserts', transform: code => code.replace(/^\s*assert\(.*\);$/gm, '') };
}

/** Left to esbuild, whose rewriting of `?.` and `??` is half the length of TypeScript's. */
export function toES2018() {
  return {
    name: 'to-es2018',
    async renderChunk(source, _chunk, { sourcemap }) {
      const { code, map } = await transform(source, { target: 'es2018', sourcemap });
      return { code, map: map || null };
    },
  };
}

/** Reads a member's optional parameters from `arguments`. TypeScript would keep them, and so change its `length`. */
function dropOptionalParameters(context) {
  const { factory } = context;
  const visit = original => {
    const node = ts.visitEachChild(original, visit, context);
    if (!ts.isMethodDeclaration(node) && !ts.isConstructorDeclaration(node)) return node;
    const length = node.parameters.findIndex(({ initializer }) => initializer && ts.isVoidExpression(initializer));
    if (length < 0) return node;
    const variables = node.parameters.slice(length).map(({ name }, index) => {
      const argument = factory.createElementAccessExpression(factory.createIdentifier('arguments'), length + index);
      return factory.createVariableDeclaration(name, undefined, undefined, argument);
    });
    const required = node.parameters.slice(0, length);
    const body = factory.createBlock([factory.createVariableStatement(undefined, variables), ...node.body.statements]);
    return ts.isConstructorDeclaration(node)
      ? factory.updateConstructorDeclaration(node, node.modifiers, required, body)
      : factory.updateMethodDeclaration(
          node,
          node.modifiers,
          undefined,
          node.name,
          undefined,
          [],
          required,
          undefined,
          body,
        );
  };
  return visit;
}

/** Compiles a finished bundle to ES5, leaving out the one module that needs newer syntax at run time. */
export function toES5() {
  const compilerOptions = { target: 'es5', module: 'preserve', ignoreDeprecations: '6.0' };
  const transformers = { before: [dropOptionalParameters] };
  return {
    name: 'to-es5',
    load: id =>
      id.endsWith('async-iterator-prototype.js') ? 'export const presumedAsyncIteratorPrototype = null;' : null,
    renderChunk(code, _chunk, { format }) {
      const { outputText } = ts.transpileModule(code, { compilerOptions, transformers });
      if (format === 'es') return outputText;
      // TypeScript puts its helpers at the top level, where in a script they would be globals. A bare ES5 engine has no
      // name for the global object but the top level's `this`.
      const globalObject = "typeof globalThis == 'object' ? globalThis : typeof self == 'object' ? self : this";
      return `(function (globalThis) {\n${outputText}\n}).call(this, ${globalObject});`;
    },
  };
}

/** Writes a small generated file beside a bundle. */
export function emitFile(fileName, sourceFor) {
  return {
    name: 'emit-file',
    generateBundle(_options, bundle) {
      this.emitFile({ type: 'asset', fileName, source: sourceFor(Object.values(bundle)[0]) });
    },
  };
}
