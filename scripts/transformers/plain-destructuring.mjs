// Turns `const { a, b } = record` into `const a = record.a, b = record.b`, which a minifier can go on to simplify.

import ts from 'typescript';

const isPlain = ({ name, propertyName = name, initializer, dotDotDotToken }) =>
  ts.isIdentifier(name) && ts.isIdentifier(propertyName) && !initializer && !dotDotDotToken;

function isVariable(expression) {
  const node = ts.skipPartiallyEmittedExpressions(expression);
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Runs after TypeScript's own transformers. */
export function plainDestructuring(context) {
  const { factory } = context;
  const visit = original => {
    const node = ts.visitEachChild(original, visit, context);
    if (!ts.isVariableDeclaration(node) || !ts.isObjectBindingPattern(node.name) || !node.initializer) return node;
    const { elements } = node.name;
    if (!elements.every(isPlain) || (elements.length !== 1 && !isVariable(node.initializer))) return node;
    return elements.map(({ name, propertyName = name }) => {
      const value = factory.createPropertyAccessExpression(node.initializer, propertyName.text);
      return factory.createVariableDeclaration(name, undefined, undefined, value);
    });
  };
  return visit;
}
