// Turns `if (flag)` into `if (flag === true)`, and `if (record)` into `if (record !== undefined)`. An engine cannot know
// that a field holds only such values, so it tests a bare condition for every falsy one.

import ts from 'typescript';

const { AmpersandAmpersandToken, BarBarToken, EqualsEqualsEqualsToken, ExclamationEqualsEqualsToken } = ts.SyntaxKind;

const isLogical = node =>
  ts.isBinaryExpression(node) && [AmpersandAmpersandToken, BarBarToken].includes(node.operatorToken.kind);

const isNegation = node => ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;

/** Whether nothing but the truth of `node` is used. */
function isCondition(node) {
  const { parent } = node;
  if (isNegation(parent)) return true;
  if (isLogical(parent) || ts.isParenthesizedExpression(parent)) return isCondition(parent);
  return node === (ts.isIfStatement(parent) || ts.isWhileStatement(parent) ? parent.expression : parent.condition);
}

/** 'boolean' or 'object' if every value of the type is one or is undefined. */
function kindOf(type) {
  const defined = (type.isUnion() ? type.types : [type]).filter(({ flags }) => !(flags & ts.TypeFlags.Undefined));
  const areAll = wanted => defined.length > 0 && defined.every(({ flags }) => flags & wanted);
  if (areAll(ts.TypeFlags.BooleanLike)) return 'boolean';
  return areAll(ts.TypeFlags.Object) ? 'object' : undefined;
}

/** Only for files whose types are true of every value: a program's own must be `unknown` until it is converted. */
export function explicitConditions(checker) {
  return context => {
    const { factory } = context;

    const compare = (node, isNegated) => {
      if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return undefined;
      const kind = kindOf(checker.getTypeAtLocation(node));
      if (!kind) return undefined;
      const operator = (kind === 'boolean') === isNegated ? ExclamationEqualsEqualsToken : EqualsEqualsEqualsToken;
      const value = kind === 'boolean' ? factory.createTrue() : factory.createVoidZero();
      return factory.createBinaryExpression(node, operator, value);
    };

    const visit = node =>
      (isNegation(node) ? compare(node.operand, true) : isCondition(node) && compare(node, false)) ||
      ts.visitEachChild(node, visit, context);

    return file => ts.visitEachChild(file, visit, context);
  };
}
