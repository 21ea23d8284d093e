// Rewrites `?.`, `??` and `??=` after a record or its field as one comparison with undefined. A general compiler must allow for
// a getter and for null, and so spends a variable and a slower test on each.

import ts from 'typescript';
import { baseOf, isLastLink, withoutFirstCheck } from './optional-chains.mjs';

const { QuestionQuestionToken, QuestionQuestionEqualsToken, ThisKeyword } = ts.SyntaxKind;

const isObjectOrUndefined = type =>
  (type.isUnion() ? type.types : [type]).every(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Undefined));

/** Only for files whose types are true of every value. `fields` has the names of properties that are never getters. */
export function plainOptionals(checker, fields) {
  const isVariable = node => ts.isIdentifier(node) || node.kind === ThisKeyword;
  const isField = node =>
    ts.isPropertyAccessExpression(node) &&
    !ts.isOptionalChain(node) &&
    fields.has(node.name.text) &&
    (isVariable(node.expression) || isField(node.expression));
  const isPlain = node =>
    (isField(node) || ts.isIdentifier(node)) && isObjectOrUndefined(checker.getTypeAtLocation(node));

  return context => {
    const { factory } = context;
    const isDefined = field => factory.createStrictInequality(field, factory.createVoidZero());
    const choose = (field, ifDefined, otherwise) =>
      factory.createConditionalExpression(isDefined(field), undefined, ifDefined, undefined, otherwise);

    const required = chain => withoutFirstCheck(chain, factory, visit);

    function rewrite(node) {
      // A node that an earlier transformer has changed has no parent.
      const original = ts.getOriginalNode(node);
      if (ts.isOptionalChain(node) && isLastLink(original) && isPlain(baseOf(node))) {
        return ts.isExpressionStatement(original.parent)
          ? factory.createLogicalAnd(isDefined(baseOf(node)), required(node))
          : choose(baseOf(node), required(node), factory.createVoidZero());
      }
      const { left, operatorToken, right } = ts.isBinaryExpression(node) ? node : {};
      if (operatorToken?.kind === QuestionQuestionToken && isPlain(left)) return choose(left, left, visit(right));
      if (operatorToken?.kind === QuestionQuestionEqualsToken && isPlain(left)) {
        return choose(left, left, factory.createAssignment(left, visit(right)));
      }
      return undefined;
    }

    const visit = node => rewrite(node) ?? ts.visitEachChild(node, visit, context);
    return file => ts.visitEachChild(file, visit, context);
  };
}
