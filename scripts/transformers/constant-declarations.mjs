// Turns a module's function and class declarations into constants. A declaration's name can be assigned to, so an engine
// checks at every use that it has not been; a constant it simply inlines.

import ts from 'typescript';

const hasOwnReceiver = node => ts.isFunctionLike(node) && !ts.isArrowFunction(node);

const usesReceiver = node =>
  node.kind === ts.SyntaxKind.ThisKeyword ||
  node.escapedText === 'arguments' ||
  ts.forEachChild(node, child => !hasOwnReceiver(child) && usesReceiver(child));

const canBeArrow = node =>
  ts.isFunctionDeclaration(node) &&
  !node.asteriskToken &&
  !ts.getModifiers(node)?.some(({ kind }) => kind !== ts.SyntaxKind.ExportKeyword) &&
  !usesReceiver(node);

const isLiteralConstant = node =>
  ts.isVariableStatement(node) &&
  node.declarationList.declarations.every(({ initializer }) => initializer && ts.isLiteralExpression(initializer));

/** Runs after TypeScript's own transformers. */
export function constantDeclarations({ factory }) {
  const toConstant = (node, value) => {
    const declaration = factory.createVariableDeclaration(node.name, undefined, undefined, value);
    const list = factory.createVariableDeclarationList([declaration], ts.NodeFlags.Const);
    return factory.createVariableStatement(node.modifiers, list);
  };
  const toArrow = ({ parameters, body }) =>
    factory.createArrowFunction(undefined, undefined, parameters, undefined, undefined, body);
  const toClass = ({ heritageClauses, members }) =>
    factory.createClassExpression(undefined, undefined, undefined, heritageClauses, members);

  return file => {
    // Functions go first, as they were hoisted, but for the literals that a minifier can then put into them.
    const literals = file.statements.filter(isLiteralConstant);
    const functions = file.statements.filter(canBeArrow).map(node => toConstant(node, toArrow(node)));
    const others = file.statements
      .filter(node => !canBeArrow(node) && !literals.includes(node))
      .map(node => (ts.isClassDeclaration(node) ? toConstant(node, toClass(node)) : node));
    return factory.updateSourceFile(file, [...literals, ...functions, ...others]);
  };
}
