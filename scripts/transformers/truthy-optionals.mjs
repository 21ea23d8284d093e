// Rewrites `a ?? b` as `a || b`, and `a?.b` as `a && a.b` where only its truth matters, if `a` is an object or nothing. For
// ES2018 each would otherwise need a variable and a comparison.

import ts from 'typescript';
import { baseOf, isLastLink, withoutFirstCheck } from './optional-chains.mjs';

const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionEqualsToken, QuestionQuestionToken, ThisKeyword } =
  ts.SyntaxKind;
const { NonPrimitive, Null, Object: ObjectFlag, Undefined } = ts.TypeFlags;

const isObjectOrNothing = type =>
  type.isUnionOrIntersection()
    ? type.types.every(isObjectOrNothing)
    : !!(type.flags & (ObjectFlag | NonPrimitive | Undefined | Null));

const operatorOf = node => ts.isBinaryExpression(node) && node.operatorToken.kind;

/** Whether one falsy value of `node` is as good as another. */
function isTestedOnly(node) {
  const { parent } = node;
  if (ts.isExpressionStatement(parent)) return true;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  if (operatorOf(parent) === BarBarToken && parent.left === node) return true;
  if (ts.isParenthesizedExpression(parent) || [AmpersandAmpersandToken, BarBarToken].includes(operatorOf(parent))) {
    return isTestedOnly(parent);
  }
  return node === (ts.isIfStatement(parent) || ts.isWhileStatement(parent) ? parent.expression : parent.condition);
}

/** `fields` has the names of the properties that are never getters, and so may be read twice. */
export function truthyOptionals(checker, fields) {
  const isPath = node =>
    ts.isIdentifier(node) ||
    node.kind === ThisKeyword ||
    (ts.isPropertyAccessExpression(node) &&
      !ts.isOptionalChain(node) &&
      fields.has(node.name.text) &&
      isPath(node.expression));
  const isObject = node => isObjectOrNothing(checker.getTypeAtLocation(node));

  return context => {
    const { factory } = context;

    function rewrite(node) {
      if (ts.isOptionalChain(node) && isLastLink(node) && isTestedOnly(node)) {
        const base = baseOf(node);
        if (isPath(base) && isObject(base))
          return factory.createLogicalAnd(base, withoutFirstCheck(node, factory, visit));
      }
      if (operatorOf(node) === QuestionQuestionToken && isObject(node.left)) {
        return factory.createLogicalOr(visit(node.left), visit(node.right));
      }
      if (operatorOf(node) === QuestionQuestionEqualsToken && isPath(node.left) && isObject(node.left)) {
        return factory.createLogicalOr(node.left, factory.createAssignment(node.left, visit(node.right)));
      }
      return undefined;
    }

    const visit = node => rewrite(node) ?? ts.visitEachChild(node, visit, context);
    return file => ts.visitEachChild(file, visit, context);
  };
}
