// Compiles a finished bundle to ES5.

import ts from 'typescript';

const { factory } = ts;

/** Reads a member's optional parameters from `arguments`. TypeScript would keep them, and so change its `length`. */
function keepLengths(context) {
  return function visit(original) {
    const node = ts.visitEachChild(original, visit, context);
    if (!ts.isMethodDeclaration(node) && !ts.isConstructorDeclaration(node)) return node;
    const length = node.parameters.findIndex(({ initializer }) => initializer?.escapedText === 'undefined');
    if (length < 0) return node;
    const argument = index => factory.createElementAccessExpression(factory.createIdentifier('arguments'), index);
    const variables = node.parameters
      .slice(length)
      .map(({ name }, index) =>
        factory.createVariableDeclaration(name, undefined, undefined, argument(length + index)),
      );
    const required = node.parameters.slice(0, length);
    const body = factory.createBlock([factory.createVariableStatement([], variables), ...node.body.statements], true);
    return ts.isConstructorDeclaration(node)
      ? factory.updateConstructorDeclaration(node, [], required, body)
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
}

const compilerOptions = { target: 'es5', module: 'preserve', ignoreDeprecations: '6.0', sourceMap: true };

export function toES5() {
  return {
    name: 'to-es5',
    // The one module that needs newer syntax at run time.
    resolveId: source => (source.endsWith('/async-iterator-prototype') ? '\0no-async-iterator-prototype' : null),
    load: id => (id.startsWith('\0no-async') ? 'export const presumedAsyncIteratorPrototype = null;' : null),
    renderChunk(source, _chunk, { format }) {
      const output = ts.transpileModule(source, { compilerOptions, transformers: { before: [keepLengths] } });
      const code = output.outputText.replace(/\/\/# sourceMappingURL=.*$/, '');
      const map = JSON.parse(output.sourceMapText);
      if (format === 'es') return { code, map };
      // TypeScript puts its helpers at the top level, where in a script they would be globals. A bare ES5 engine has no
      // name for the global object but the top level's `this`.
      const globalObject = "typeof globalThis == 'object' ? globalThis : typeof self == 'object' ? self : this";
      const wrapped = `(function (globalThis) {\n${code}}).call(this, ${globalObject});`;
      return { code: wrapped, map: { ...map, mappings: `;${map.mappings}` } };
    },
  };
}
